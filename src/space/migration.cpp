#include "space/migration.hpp"

#include <stdexcept>

#ifdef ISPH_MPI
#include <zoltan_comm.h>

#include <algorithm>

#include "isph/core/errors.hpp"
#include "isph/core/ranks.hpp"

namespace isph {
namespace {

constexpr int plan_tag = 1;
constexpr int values_tag = 2;

void require_delivery(int status) {
  if (status < 0) throw SolverError("Zoltan could not move particles between the ranks");
}

}  // namespace

struct Migration::Plan {
  Plan() = default;
  Plan(const Plan&) = delete;
  Plan& operator=(const Plan&) = delete;
  ~Plan() { Zoltan_Comm_Destroy(&handle); }

  ZOLTAN_COMM_OBJ* handle = nullptr;
  int leavers = 0;
  int receivers = 0;
};

Migration::Migration(std::span<const int> owners) : plan_(std::make_unique<Plan>()) {
  std::vector<int> destinations(owners.size());
  std::ranges::replace_copy(owners, destinations.begin(), ranks::rank(), -1);  // Zoltan skips those
  int arrivals = 0;
  require_delivery(Zoltan_Comm_Create(&plan_->handle, static_cast<int>(destinations.size()),
                                      destinations.data(), MPI_COMM_WORLD, plan_tag, &arrivals));
  origins_.resize(arrivals);
  require_delivery(Zoltan_Comm_Info(plan_->handle, &plan_->receivers, nullptr, nullptr, nullptr, nullptr,
                                    nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, origins_.data(),
                                    nullptr));
  if (!std::ranges::is_sorted(origins_)) throw std::logic_error("Zoltan delivers in an order of its own");
  plan_->leavers = static_cast<int>(std::ranges::count_if(destinations, [](int rank) { return rank >= 0; }));
  ranks::traffic().collectives += 3;
}

std::vector<std::byte> Migration::carry(const void* values, std::size_t size) const {
  std::vector<std::byte> arrived(origins_.size() * size);
  // Zoltan only reads what it sends, but does not say so.
  require_delivery(Zoltan_Comm_Do(plan_->handle, values_tag, static_cast<char*>(const_cast<void*>(values)),
                                  static_cast<int>(size), reinterpret_cast<char*>(arrived.data())));
  ranks::Traffic& traffic = ranks::traffic();
  ++traffic.collectives;  // Zoltan first agrees that no rank is out of memory
  traffic.messages += plan_->receivers;
  traffic.bytes += static_cast<std::int64_t>(plan_->leavers * size);
  return arrived;
}

}  // namespace isph

#else

namespace isph {

struct Migration::Plan {};

Migration::Migration(std::span<const int> /*owners*/) {
  throw std::logic_error("a build without MPI has one rank");
}

std::vector<std::byte> Migration::carry(const void* /*values*/, std::size_t size) const {
  return std::vector<std::byte>(origins_.size() * size);
}

}  // namespace isph

#endif

isph::Migration::~Migration() = default;
