// In a section each particle keeps its volume, so its area there changes as its ring grows or shrinks. This
// keeps the areas near 1. Neighbours even theirs out, and where those of a cell add up to one particle too
// many or too few, two are merged or one is split. Each body keeps its volume and its momentum.

#pragma once

#include <vector>

#include "schemes/sharp/flow/flow.hpp"
#include "schemes/sharp/geometry.hpp"
#include "schemes/sharp/upkeep/shifts.hpp"

namespace isph::sharp {

/// Does nothing in three dimensions.
class Rings {
 public:
  Rings(State& state, Surface& surface) : state_(state), surface_(surface) {}

  /// Once the particles have moved, and while the step's fields still hold. It brings them back to the
  /// section, and changes neither their number nor their order.
  void plan(const Geometry& geometry, const Flow& flow, const Shifts& shifts);
  /// Makes the births and deaths that were planned. Others may have come between.
  void renew(const Geometry& geometry);

 private:
  /// One particle becomes two, which differ from it by plus and minus these.
  struct Split {
    std::int64_t id;
    Vec3 offset;
    Vec3 velocity_change;
    double pressure_change;
  };

  void even_out(const Geometry& geometry, const Shifts& shifts);
  void merge_two(const Geometry& geometry, std::span<const SortEntry> cell);
  void split_one(const Geometry& geometry, const Flow& flow, std::span<const SortEntry> cell);
  /// The particles of the cells round one, that are of its body and near it.
  [[nodiscard]] std::vector<int> neighbors_of(const Geometry& geometry, int a) const;
  /// Leaves its marker on the surface, and its pin on the wall.
  void displace(int a, const Vec3& offset);

  State& state_;
  Surface& surface_;
  Particles& particles_ = state_.particles;
  Scalars area_;
  Scalars unevenness_;
  Scalars intake_;
  std::vector<SortEntry> by_cell_;
  std::vector<SortEntry> scratch_;
  std::vector<Split> splits_;
  bool any_merged_ = false;
};

/// The sum of 2 f (value_a - value_b).
extern VectorStage<void(Scalars& unevenness, const Neighbors& neighbors, const Scalars& values)>
    measure_unevenness;
/// The sum of 2 f (area_b - area_a) (value_b - value_a) over the neighbours of greater area, which must be
/// current.
extern VectorStage<void(Scalars& intake, const Neighbors& neighbors, const Scalars& area,
                        const Scalars& values)>
    measure_intake;

}  // namespace isph::sharp
