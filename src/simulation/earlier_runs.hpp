// Liquid that a fill takes `from` an earlier run. Everything here is collective.
#pragma once

#include <string>
#include <vector>

#include "isph/case/case.hpp"
#include "isph/geometry/fill.hpp"
#include "isph/physics/model.hpp"
#include "isph/storage/checkpoint.hpp"

namespace isph {

struct EarlierLiquid {
  Checkpoint checkpoint;
  /// Above all its ids.
  std::int64_t id_count;
  /// Its largest speed, in m/s, if it keeps its velocity.
  double fastest;
  /// The particles that it gives this case.
  std::int64_t count;
  /// Whether it is axisymmetric and this case is not.
  bool is_revolved;
};

/// Adds to a checkpoint what another case needs in order to understand its particles.
void store_for_later_runs(Archive& archive, const Case& setup, const Model& model,
                          const Particles& particles);
Scales saved_scales(const Checkpoint& checkpoint);
Section saved_geometry(const Checkpoint& checkpoint);
/// The planes at which the liquid meets its images, in SI; 0 where there is none.
Archive::Reals symmetry_of(const Domain& domain);

/// One for each of the case's earlier runs. Throws InputError if a checkpoint cannot be read.
std::vector<EarlierLiquid> open_earlier_runs(const Case& setup);
double fastest_of(const std::vector<EarlierLiquid>& runs);
std::int64_t count_of(const std::vector<EarlierLiquid>& runs);
/// Those that lie in a wall or outside the domain.
std::int64_t count_without_room(const std::vector<EarlierLiquid>& runs, const Model& model);

/// This rank's share of the plan's sites, without those that the liquid of these runs covers.
std::vector<Site> lay_share(const FillPlan& plan, const std::vector<EarlierLiquid>& runs);

/// Adds this rank's share of one run's liquid in the model's units, and returns the first of those particles.
/// It leaves out what lies in a wall, outside the domain or in the runs before it. Throws InputError.
int add_earlier_liquid(const std::vector<EarlierLiquid>& runs, std::size_t run, const Model& model,
                       Particles& particles);

}  // namespace isph
