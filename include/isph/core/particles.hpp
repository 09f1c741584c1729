#pragma once

#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "isph/core/declared_field.hpp"
#include "isph/core/section.hpp"

namespace isph {

/// The particles and the fields that every scheme has, in solver units. The order is: liquid, then the solid
/// particles of `csf` walls, then the halo's ghosts. On several ranks, these are one rank's share.
class Particles : public FieldList {
 public:
  Particles() { volume.uniform = 1; }

  [[nodiscard]] int liquid_count() const { return liquid_count_; }
  /// Liquid and solid particles.
  [[nodiscard]] int owned_count() const { return owned_count_; }
  /// Changes whenever particles are added, removed or reordered.
  [[nodiscard]] std::int64_t revision() const { return revision_; }

  /// Drops the ghosts and adds `count` particles of zeros after the last of their kind. Returns the first.
  int add_liquid(int count);
  int add_solids(int count);
  /// Drops the ghosts and makes particle i the former `sources[i]`, or zeros where that is negative.
  /// The first `liquid_count` are liquid. Derived fields are left undefined.
  void rearrange(std::span<const int> sources, int liquid_count);
  void set_ghost_count(int count) { resize_fields(owned_count_ + count); }
  /// Reverses one component of a particle's directions, such as its velocity.
  void reflect(int particle, int axis);
  /// Turns its position and its directions.
  void turn(int particle, const Turn& turn);

  /// How space is shared among the ranks: the same on all, and empty if there is one. Only the neighbour
  /// lists read it. A checkpoint keeps it, so that each particle returns to its rank.
  std::vector<double> partition;

  Declared<VectorField<double>> position{*this, {"position", Lifetime::persistent}};
  /// From the lattice site where the particle began, so it does not depend on order.
  Declared<Field<std::int64_t>> id{*this, {"id", Lifetime::persistent, dimension::none}};
  Declared<Vectors> velocity{*this, {"velocity", Lifetime::persistent, dimension::velocity}};
  Declared<Scalars> pressure{*this, {"pressure", Lifetime::persistent, dimension::pressure, true}};
  /// 0 inside, 1 on the free surface.
  Declared<Scalars> surface{*this, {"surface", Lifetime::derived, dimension::none}};
  /// The free surface's outward unit normal; zero away from it.
  Declared<Vectors> normal{*this, {"normal", Lifetime::derived, dimension::none}};
  /// The mean of the principal curvatures: 1/R on a drop.
  Declared<Scalars> curvature{*this, {"curvature", Lifetime::derived, dimension::curvature}};
  /// The distance beneath the fitted surface, up to the kernel's support; 0 if the scheme fits none.
  Declared<Scalars> depth{*this, {"depth", Lifetime::derived, dimension::length}};
  /// Also its mass. It varies only in a section.
  Property<Scalars> volume{{*this, {"volume", Lifetime::persistent, dimension::volume}}};
  /// The share of that which has evaporated. The flow takes no account of it.
  Property<Scalars> dried{{*this, {"dried", Lifetime::persistent, dimension::none}}};

  [[nodiscard]] double fullness(int a) const { return 1 - double{dried[a]}; }

 private:
  int liquid_count_ = 0;
  int owned_count_ = 0;
  std::int64_t revision_ = 0;
  /// Working space for `rearrange`.
  std::tuple<Field<std::int32_t>, Field<std::int64_t>, Field<float>, Field<double>> gathered_;
};

/// Takes each particle along its ring or rod back to y = 0. Does nothing in three dimensions.
void return_to_section(Particles& particles, const Domain& domain);

/// The base of a stage or an effect that owns fields, as in `Declared<Scalars> area = derived("area");`.
class FieldOwner {
 public:
  explicit FieldOwner(Particles& particles) : particles_(particles) {}

 protected:
  [[nodiscard]] Declaration derived(const char* name) const {
    return {particles_, {name, Lifetime::derived}};
  }
  [[nodiscard]] Declaration persistent(const char* name) const {
    return {particles_, {name, Lifetime::persistent}};
  }
  /// Persistent, and handed on to new particles.
  [[nodiscard]] Declaration inherited(const char* name) const {
    return {particles_, {name, Lifetime::persistent, std::nullopt, true}};
  }

  Particles& particles_;
};

}  // namespace isph
