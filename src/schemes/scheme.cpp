#include "isph/schemes/scheme.hpp"

#include "isph/physics/scheme_traits.hpp"
#include "schemes/csf/step.hpp"
#include "schemes/sharp/step.hpp"

namespace isph {
namespace {

/// In the order of `all_schemes`.
const SchemeMaker& maker_of(std::string_view name) {
  static const std::array<SchemeMaker, all_schemes.size()> makers{sharp::maker(), csf::maker()};
  return makers.at(&traits_of(name) - all_schemes.data());
}

}  // namespace

std::unique_ptr<Scheme> make_scheme(std::string_view name, const Model& model, State& state,
                                    StageTimers& timers) {
  state.wall_poses.resize(model.walls.size(), Eigen::Isometry3d::Identity());
  state.wall_velocities.resize(model.walls.size(), Screw::Zero());
  return maker_of(name).make(model, state, timers);
}

StepLimit estimate_step_limit(std::string_view name, const Model& model, double speed, double acceleration) {
  return maker_of(name).step_limit(model, speed, acceleration);
}

double estimate_bytes_per_particle(std::string_view name, const Model& model) {
  return maker_of(name).bytes_per_particle(model);
}

}  // namespace isph
