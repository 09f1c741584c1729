// The ranks of a build with MPI. MPI's own errors end the job, so no result is checked.
#ifdef ISPH_MPI
#include <mpi.h>

#include <chrono>
#include <cstdio>
#include <map>
#include <numeric>
#include <thread>

#include "isph/core/ranks.hpp"

namespace isph::ranks {
namespace {

/// How long a failed rank waits for the others to fail too.
constexpr std::chrono::seconds failure_patience{5};

struct World {
  bool started = false;
  int rank = 0;
  int count = 1;
  int count_on_node = 1;
  /// Our own copy, so that our messages never meet those of a library.
  MPI_Comm all = MPI_COMM_NULL;
  /// Used only by `report_failure`, while other ranks may be anywhere in the calls on `all`.
  MPI_Comm failures = MPI_COMM_NULL;
  MPI_Op merge_operation = MPI_OP_NULL;
  bytes::Merge merge = nullptr;
  std::map<std::size_t, MPI_Datatype> types;
  std::vector<void (*)()> clean_ups;
};

World& world() {
  static World instance;
  return instance;
}

MPI_Datatype type_of_size(std::size_t size) {
  const auto [entry, is_new] = world().types.try_emplace(size);
  if (is_new) {
    MPI_Type_contiguous(static_cast<int>(size), MPI_BYTE, &entry->second);
    MPI_Type_commit(&entry->second);
  }
  return entry->second;
}

// NOLINTNEXTLINE(readability-non-const-parameter): the signature is MPI's
void merge_items(void* lower, void* upper, int* item_count, MPI_Datatype* type) {
  int size = 0;
  MPI_Type_size(*type, &size);
  for (std::ptrdiff_t i = 0; i < *item_count; ++i)
    world().merge(static_cast<const char*>(lower) + i * size, static_cast<char*>(upper) + i * size);
}

bool completes_in_time(MPI_Request& request) {
  const auto deadline = std::chrono::steady_clock::now() + failure_patience;
  int done = 0;
  while (done == 0 && std::chrono::steady_clock::now() < deadline) {
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
  }
  return done != 0;
}

/// Among the ranks that have failed while others have not.
bool is_lowest_to_fail() {
  for (int higher = rank() + 1; higher < count(); ++higher) {
    MPI_Request note = MPI_REQUEST_NULL;
    MPI_Isend(nullptr, 0, MPI_BYTE, higher, 0, world().failures, &note);
    MPI_Request_free(&note);  // NOLINT(clang-analyzer-optin.mpi.MPI-Checker): nobody need receive it
  }
  int heard = 0;
  for (int attempt = 0; attempt < 200 && heard == 0; ++attempt) {
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
    MPI_Iprobe(MPI_ANY_SOURCE, 0, world().failures, &heard, MPI_STATUS_IGNORE);
  }
  return heard == 0;
}

}  // namespace

void start(const std::string& job) {
  World& state = world();
  if (state.started || launch() == Launch::alone) return;
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  state.started = true;
  MPI_Comm_dup(MPI_COMM_WORLD, &state.all);
  MPI_Comm_dup(MPI_COMM_WORLD, &state.failures);
  MPI_Comm_rank(state.all, &state.rank);
  MPI_Comm_size(state.all, &state.count);
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(state.all, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Comm_size(node, &state.count_on_node);
  MPI_Comm_free(&node);
  // Declared not to commute, so that MPI must keep the order of the ranks.
  MPI_Op_create(merge_items, 0, &state.merge_operation);

  if (launch() != Launch::task) return;
  std::string first_job = job;
  broadcast(first_job);
  if (!any(job != first_job)) return;
  finish();
  state.rank = 0;
}

void finish() {
  World& state = world();
  if (!state.started) return;
  std::fflush(nullptr);
  MPI_Barrier(state.all);
  for (const auto clean_up : state.clean_ups) clean_up();
  MPI_Finalize();
  // The rank stays, so that whatever is printed later is still printed once.
  state.started = false;
  state.count = 1;
}

void on_finish(void (*clean_up)()) { world().clean_ups.push_back(clean_up); }

bool built_with_mpi() { return true; }
int rank() { return world().rank; }
int count() { return world().count; }
int count_on_node() { return world().count_on_node; }

void report_failure(const std::string& message, int status) {
  MPI_Request arrival = MPI_REQUEST_NULL;
  if (several()) MPI_Ibarrier(world().failures, &arrival);
  if (!several() || completes_in_time(arrival)) {
    if (is_first()) std::fputs(message.c_str(), stderr);
    return;
  }
  if (!is_lowest_to_fail()) std::this_thread::sleep_for(failure_patience);  // that one ends the job meanwhile
  std::fputs(message.c_str(), stderr);
  std::fflush(nullptr);
  MPI_Abort(MPI_COMM_WORLD, status);
}

std::int64_t sum_before(std::int64_t value) {
  if (!several()) return 0;
  ++traffic().collectives;
  std::int64_t before = 0;
  MPI_Exscan(&value, &before, 1, MPI_INT64_T, MPI_SUM, world().all);
  return is_first() ? 0 : before;
}

std::vector<Peer> find_peers(const std::vector<int>& sent) {
  std::vector<int> received = sent;
  if (several()) {
    ++traffic().collectives;
    MPI_Alltoall(sent.data(), 1, MPI_INT, received.data(), 1, MPI_INT, world().all);
  }
  std::vector<Peer> peers;
  for (int other = 0; other < count(); ++other) {
    if (sent[other] > 0 || received[other] > 0) peers.push_back({other, sent[other], received[other]});
  }
  return peers;
}

void bytes::combine(void* items, std::size_t item_count, std::size_t size, Merge merge) {
  if (!several()) return;
  ++traffic().collectives;
  world().merge = merge;
  MPI_Allreduce(MPI_IN_PLACE, items, static_cast<int>(item_count), type_of_size(size),
                world().merge_operation, world().all);
}

void bytes::broadcast(void* items, std::size_t item_count, std::size_t size, int root) {
  if (!several()) return;
  ++traffic().collectives;
  MPI_Bcast(items, static_cast<int>(item_count), type_of_size(size), root, world().all);
}

void bytes::gather(const void* items, std::size_t item_count, std::size_t size, bool to_all,
                   const Allocate& room) {
  if (!several()) {
    if (item_count > 0) std::memcpy(room(item_count), items, item_count * size);
    return;
  }
  traffic().collectives += 2;
  const int own = static_cast<int>(item_count);
  std::vector<int> counts(count());
  std::vector<int> starts(count());
  MPI_Allgather(&own, 1, MPI_INT, counts.data(), 1, MPI_INT, world().all);
  std::exclusive_scan(counts.begin(), counts.end(), starts.begin(), 0);
  const int total = starts.back() + counts.back();
  if (total == 0) return;
  void* all = to_all || is_first() ? room(total) : nullptr;
  MPI_Datatype type = type_of_size(size);
  if (to_all) {
    MPI_Allgatherv(items, own, type, all, counts.data(), starts.data(), type, world().all);
  } else {
    MPI_Gatherv(items, own, type, all, counts.data(), starts.data(), type, 0, world().all);
  }
}

void bytes::trade(std::span<const Peer> peers, const void* outgoing, void* incoming, std::size_t size) {
  std::vector<MPI_Request> requests;
  requests.reserve(2 * peers.size());
  const char* from = static_cast<const char*>(outgoing);
  char* into = static_cast<char*>(incoming);
  for (const Peer& peer : peers) {
    if (peer.rank == rank()) {
      if (peer.sent > 0) std::memcpy(into, from, peer.sent * size);
    } else {
      MPI_Datatype type = type_of_size(size);
      if (peer.received > 0)
        MPI_Irecv(into, peer.received, type, peer.rank, 0, world().all, &requests.emplace_back());
      if (peer.sent > 0) {
        MPI_Isend(from, peer.sent, type, peer.rank, 0, world().all, &requests.emplace_back());
        ++traffic().messages;
        traffic().bytes += static_cast<std::int64_t>(peer.sent * size);
      }
    }
    from += peer.sent * size;
    into += peer.received * size;
  }
  if (!requests.empty()) MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

}  // namespace isph::ranks
#endif
