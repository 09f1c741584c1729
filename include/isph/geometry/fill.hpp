#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "isph/core/domain.hpp"
#include "isph/geometry/shape.hpp"

namespace isph {

/// What to lay on the lattice, in any one unit of length. `fill_plan(Case)` makes it in SI.
struct FillPlan {
  struct Region {
    /// For messages.
    std::string name;
    ShapePtr shape;
    /// If set, the surface moves in or out along its normal until the region holds this, to one particle.
    std::optional<double> volume = std::nullopt;
  };

  std::vector<Region> fills;
  std::vector<ShapePtr> walls;
  Domain domain;
  double spacing = 1;
};

struct Site {
  Vec3 position;
  /// The cell's number in the box round all sites: unique and not negative.
  std::int64_t id;
  /// The index of the first fill that covers it.
  int fill;
  /// In cubes of the spacing.
  double volume = 1;
};

/// Cell centres lie at origin + (i + 1/2) x spacing. The origin is `domain.min` along periodic and mirrored
/// axes and 0 along the others.
Vec3 lattice_origin(const Domain& domain);

/// The number of sites that `fill_lattice` would give, within a few per cent, in bounded memory and a time
/// that grows only with its logarithm. Throws InputError if a fill is unbounded.
double estimate_particle_count(const FillPlan& plan);

/// That number exactly, without holding the sites. Throws as `fill_lattice` does.
std::int64_t count_lattice(const FillPlan& plan);

/// The cell centres in the domain that a fill covers and no wall does, in order of id.
/// Throws InputError if a fill is unbounded, holds no particle or has no room for its volume.
/// With `parts` above 1 it gives one of that many compact shares, equal to one site, and never holds the
/// others. Ids and errors are the same for any number of parts. A section is laid whole.
std::vector<Site> fill_lattice(const FillPlan& plan, int part = 0, int parts = 1);

}  // namespace isph
