// The one rank of a build without MPI.
#ifndef ISPH_MPI
#include <cstdio>

#include "isph/core/errors.hpp"
#include "isph/core/ranks.hpp"

namespace isph::ranks {

void start(const std::string& /*job*/) {
  if (launch() == Launch::alone || launch() == Launch::task) return;
  throw InputError(
      "this isph was built without MPI, so it cannot share a run among ranks: start it without mpirun, or "
      "build it with -DISPH_MPI=ON");
}
void finish() {}
void on_finish(void (* /*clean_up*/)()) {}

bool built_with_mpi() { return false; }
int rank() { return 0; }
int count() { return 1; }
int count_on_node() { return 1; }

void report_failure(const std::string& message, int /*status*/) { std::fputs(message.c_str(), stderr); }

std::int64_t sum_before(std::int64_t /*value*/) { return 0; }
std::vector<Peer> find_peers(const std::vector<int>& sent) { return {{0, sent[0], sent[0]}}; }

void bytes::combine(void* /*items*/, std::size_t /*item_count*/, std::size_t /*size*/, Merge /*merge*/) {}
void bytes::broadcast(void* /*items*/, std::size_t /*item_count*/, std::size_t /*size*/, int /*root*/) {}
void bytes::gather(const void* items, std::size_t item_count, std::size_t size, bool /*to_all*/,
                   const Allocate& room) {
  if (item_count > 0) std::memcpy(room(item_count), items, item_count * size);
}
void bytes::trade(std::span<const Peer> peers, const void* outgoing, void* incoming, std::size_t size) {
  if (!peers.empty() && peers[0].sent > 0) std::memcpy(incoming, outgoing, peers[0].sent * size);
}

}  // namespace isph::ranks
#endif
