#include "isph/schemes/scheme.hpp"

#include "isph/core/errors.hpp"
#include "isph/geometry/shapes.hpp"
#include "schemes/csf/csf_scheme.hpp"
#include "schemes/sharp/sharp_scheme.hpp"

namespace isph {

std::unique_ptr<Scheme> make_scheme(std::string_view name, const Model& model, State& state,
                                    StageTimers& timers) {
  state.wall_poses.resize(model.walls.size(), Eigen::Isometry3d::Identity());
  state.due_volumes.resize(model.inlets.size());
  state.delivered.resize(model.inlets.size());
  state.sucked_gas.resize(model.inlets.size());
  if (name == "csf") return std::make_unique<csf::CsfScheme>(model, state, timers);
  if (name == "sharp") return std::make_unique<sharp::SharpScheme>(model, state, timers);
  throw InputError("there is no scheme named " + std::string(name));
}

Model with_walls_in_place(const Model& model, const State& state) {
  Model placed = model;
  for (std::size_t w = 0; w < model.walls.size(); ++w) {
    if (!model.walls[w].motion) continue;
    const Eigen::Isometry3d& pose = state.wall_poses[w];
    const Eigen::AngleAxisd turn(pose.rotation());
    ShapePtr& shape = placed.walls[w].shape;
    shape = translated(rotated(shape, turn.axis(), turn.angle(), Vec3::Zero()), pose.translation());
    shape = tiled(shape, model.walls[w].motion->tiling_at(pose));
  }
  return placed;
}

StepLimit estimate_step_limit(std::string_view name, const Model& model, double speed, double acceleration) {
  return (name == "csf" ? csf::step_limit : sharp::step_limit)(model, speed, acceleration);
}

double estimate_bytes_per_particle(std::string_view name, const Model& model) {
  return name == "csf" ? csf::bytes_per_particle(model) : sharp::bytes_per_particle();
}

}  // namespace isph
