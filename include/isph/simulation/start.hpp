#pragma once

#include <vector>

#include "isph/case/case.hpp"
#include "isph/schemes/scheme.hpp"

namespace isph {

/// The greatest speed that a case's fills, earlier runs, walls and inlets give, in m/s. Collective.
double starting_speed(const Case& setup, const std::vector<Site>& sites);

/// How the liquid begins. The case must outlive this.
class Start : FieldOwner {
 public:
  Start(const Case& setup, Particles& particles);

  /// Fills these sites, adds the liquid of earlier runs, and has the scheme ready both. Collective.
  void fill(const std::vector<Site>& sites, const Model& model, State& state, Scheme& scheme);

  /// Gives each particle its fill's velocity, and returns the greatest speed in m/s. Liquid from an earlier
  /// run that is given none keeps its own, or with `from_rest` has none. Collective.
  double set_velocities(const Scales& scales, bool from_rest);

 private:
  const Case& setup_;
  /// Which of the fills, then of the earlier runs, each particle came from, if there are several.
  std::optional<Declared<Field<std::int32_t>>> fill_of_;
};

}  // namespace isph
