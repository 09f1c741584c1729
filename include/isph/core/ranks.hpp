#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>
#include <functional>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include "isph/core/vector.hpp"

/// The processes that share one run. Without MPI, without a launcher, or before `start` there is one, and
/// every call here is trivial and safe on any thread. With several, call from the main thread only.
/// A *collective* call must be made by all ranks, in the same order.
namespace isph::ranks {

/// How this process was started.
enum class Launch {
  alone,
  first_rank,        ///< by mpirun, among several
  later_rank,        ///< likewise
  task,              ///< by srun, among several that may be ranks or may each have a job of their own
  task_that_shares,  ///< by srun, with ISPH_SHARE_RUN=1
};
Launch launch();

/// Starts MPI if a launcher made this process one of several. Tasks of srun that name different `job`s go on
/// alone. Throws InputError if it is to be a rank and this build has no MPI, since the copies would then all
/// do the same run.
void start(const std::string& job = {});
/// Collective. Ends MPI, if it was started. Print first: a launcher kills the rest once one rank has failed.
void finish();
/// Has `finish` call `clean_up` while MPI still works.
void on_finish(void (*clean_up)());

bool built_with_mpi();
/// This process's number, from 0.
int rank();
int count();
/// The ranks on this machine, this one included.
int count_on_node();
inline bool is_first() { return rank() == 0; }
inline bool several() { return count() > 1; }

/// Collective. Runs `work`, which may throw on some ranks only, and then throws the error of the lowest such
/// rank on all. InputError, SolverError, WriteError and std::bad_alloc keep their type. `work` must not throw
/// ahead of a collective call that other ranks reach.
void together(const std::function<void()>& work);
/// Collective. As `together`, but only the first rank runs `work`, which makes no collective call.
void on_first(const std::function<void()>& work);
/// For the outermost handler of errors: prints `message` on the standard error stream once, however many
/// ranks call. Returns if all do. If some have not after a few seconds, it ends the whole job with `status`.
void report_failure(const std::string& message, int status);

/// What this rank has sent so far.
struct Traffic {
  /// To single ranks, and their size.
  std::int64_t messages = 0;
  std::int64_t bytes = 0;
  /// Calls that involve all ranks, those of PETSc's solvers included.
  std::int64_t collectives = 0;
};
Traffic& traffic();

/// A value that owns no memory, so that its bytes can travel. Eigen's fixed sizes are such.
template <class T>
concept Plain = (std::is_trivially_destructible_v<T> && !std::is_pointer_v<T>) || std::is_same_v<T, Bounds>;

/// A rank with which this one trades items, and how many go each way.
struct Peer {
  int rank;
  int sent;
  int received;
};

/// The untyped calls behind the templates below. `size` is that of one item.
namespace bytes {
using Merge = void (*)(const void* lower, void* upper);
using Allocate = std::function<void*(std::size_t items)>;
void combine(void* items, std::size_t item_count, std::size_t size, Merge merge);
void broadcast(void* items, std::size_t item_count, std::size_t size, int root);
void gather(const void* items, std::size_t item_count, std::size_t size, bool to_all, const Allocate& room);
/// Items lie peer by peer in both buffers. Only the peers take part.
void trade(std::span<const Peer> peers, const void* outgoing, void* incoming, std::size_t size);
}  // namespace bytes

/// Collective. Folds each value over the ranks, in their order, by `merge(total, next)`, which captures
/// nothing and changes `total`. All ranks end with the same bits.
template <Plain T, class Merge>
void combine_each(std::span<T> values, Merge /*merge*/) {
  if (!several() || values.empty()) return;
  bytes::combine(values.data(), values.size(), sizeof(T), [](const void* lower, void* upper) {
    T total;
    T next;
    std::memcpy(static_cast<void*>(&total), lower, sizeof(T));
    std::memcpy(static_cast<void*>(&next), upper, sizeof(T));
    Merge{}(total, next);
    std::memcpy(upper, static_cast<const void*>(&total), sizeof(T));
  });
}
template <Plain T, class Merge>
T combine(T value, Merge merge) {
  combine_each(std::span<T>(&value, 1), merge);
  return value;
}

template <class T>
bool is_nan(const T& value) {
  if constexpr (std::is_floating_point_v<T>) return std::isnan(value);
  return false;
}

/// All collective. Sums use the type's own `+=`. The largest or least is NaN if any value is.
template <Plain T>
void sum_each(std::span<T> values) {
  combine_each(values, [](T& total, const T& next) { total += next; });
}
template <Plain T>
void max_each(std::span<T> values) {
  combine_each(values, [](T& most, const T& next) { most = next > most || is_nan(next) ? next : most; });
}
template <Plain T>
void min_each(std::span<T> values) {
  combine_each(values, [](T& least, const T& next) { least = next < least || is_nan(next) ? next : least; });
}
template <Plain T>
T sum(T value) {
  sum_each(std::span<T>(&value, 1));
  return value;
}
template <Plain T>
T max(T value) {
  max_each(std::span<T>(&value, 1));
  return value;
}
template <Plain T>
T min(T value) {
  min_each(std::span<T>(&value, 1));
  return value;
}
bool any(bool value);
/// The sum over the lower ranks: where this rank's share begins.
std::int64_t sum_before(std::int64_t value);

/// Collective. Gives all ranks the value of `root`.
template <Plain T>
void broadcast(T& value, int root = 0) {
  bytes::broadcast(&value, 1, sizeof(T), root);
}
template <Plain T>
void broadcast(std::vector<T>& values, int root = 0) {
  std::size_t size = values.size();
  broadcast(size, root);
  values.resize(size);
  bytes::broadcast(values.data(), size, sizeof(T), root);
}
void broadcast(std::string& text, int root = 0);

/// Collective. All ranks' values, joined in order of rank: on all, or else on the first with none elsewhere.
template <Plain T>
std::vector<T> gather(const std::vector<T>& values, bool to_all) {
  if (!several()) return values;
  std::vector<T> all;
  bytes::gather(values.data(), values.size(), sizeof(T), to_all, [&](std::size_t items) {
    all.resize(items);
    return static_cast<void*>(all.data());
  });
  return all;
}
template <Plain T>
std::vector<T> gather_to_all(const std::vector<T>& values) {
  return gather(values, true);
}
template <Plain T>
std::vector<T> gather_to_first(const std::vector<T>& values) {
  return gather(values, false);
}

/// Collective. The ranks, in order, that this one sends to or hears from, given how many items go to each.
std::vector<Peer> find_peers(const std::vector<int>& sent);

/// Collective. Sends `outgoing[r]` to rank r and returns what arrives, in order of sender.
template <Plain T>
std::vector<T> exchange(const std::vector<std::vector<T>>& outgoing,
                        std::vector<Peer>* peers_used = nullptr) {
  std::vector<int> sent;
  std::vector<T> joined;
  for (const std::vector<T>& items : outgoing) {
    sent.push_back(static_cast<int>(items.size()));
    joined.insert(joined.end(), items.begin(), items.end());
  }
  const std::vector<Peer> peers = find_peers(sent);
  std::size_t arriving = 0;
  for (const Peer& peer : peers) arriving += peer.received;
  std::vector<T> incoming(arriving);
  bytes::trade(peers, joined.data(), incoming.data(), sizeof(T));
  if (peers_used != nullptr) *peers_used = peers;
  return incoming;
}

}  // namespace isph::ranks
