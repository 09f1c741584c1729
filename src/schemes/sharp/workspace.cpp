#include "schemes/sharp/workspace.hpp"

#include <algorithm>

namespace isph::sharp {

Workspace::Workspace(const Model& physics, State& state)
    : model(physics), particles(state.particles), solids(physics, state) {
  const auto any_wall = [&](const auto& test) { return std::ranges::any_of(model.walls, test); };
  if (solids.any_moves() || !model.inlets.empty())
    moving.emplace(MovingWalls{derived<Vectors>("wall_velocity"), derived<Scalars>("wall_inflow"),
                               persistent<Scalars>("squeeze"), persistent<Scalars>("sealed")});
  if (!model.inlets.empty()) {
    inlets.emplace(InletFields{derived<Scalars>("blowing"), persistent<Scalars>("inlet_potential"),
                               derived<Vectors>("inlet_gradient"), derived<Scalars>("inlet_source")});
  }
  if (any_wall([](const Model::Wall& wall) { return wall.wetting && wall.wetting->receding; })) {
    pins.emplace(Pins{persistent<Vectors>("pin_offset"), derived<Vectors>("next_pin_offset"),
                      derived<Scalars>("receding_cosine"), persistent<Scalars>("pin_angle"),
                      derived<Scalars>("pin_cosine"), derived<Scalars>("pin_angle_lag")});
  }
  if (any_wall([](const Model::Wall& wall) { return !wall.shape->half_space(); }))
    barrier = &derived<Vectors>("barrier");
  if (any_wall([](const Model::Wall& wall) { return wall.wetting && wall.wetting->microscopic_length; }))
    line_speed = &persistent<Scalars>("line_speed");
  if (model.carreau)
    thinning.emplace(Thinning{derived<Vectors>("start_velocity"), derived<Scalars>("yielding_viscosity")});
  if (model.varying_tension) {
    tension = &derived<Scalars>("tension");
    surface_pull = &derived<Vectors>("surface_pull");
  }
}

}  // namespace isph::sharp
