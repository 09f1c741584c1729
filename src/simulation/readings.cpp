#include "simulation/readings.hpp"

#include <algorithm>
#include <cmath>
#include <regex>

#include "isph/measure/measure.hpp"
#include "isph/simulation/layout.hpp"

namespace isph {
namespace {

/// The wall whose slope `tilt` is: the first plane.
const Wall* stage_of(const Model& model) {
  const auto stage = std::ranges::find_if(
      model.walls, [](const Wall& wall) { return wall.shape->half_space().has_value(); });
  return stage == model.walls.end() ? nullptr : &*stage;
}

/// In radians; NaN without gravity.
double tilt_of(const Model& placed, const Vec3& gravity) {
  Vec3 down = -Vec3::UnitZ();
  if (const Wall* stage = stage_of(placed)) {
    down = -stage->shape->half_space()->normal;  // NOLINT(bugprone-unchecked-optional-access)
  } else if (const Vec3 first = placed.gravity(0); first.norm() > 0) {
    int axis = 0;
    first.cwiseAbs().maxCoeff(&axis);
    down = std::copysign(1.0, first[axis]) * Vec3::Unit(axis);
  }
  return gravity.norm() > 0 ? std::atan2(gravity.cross(down).norm(), gravity.dot(down)) : NAN;
}

const Vec3 unknown_vector = Vec3::Constant(NAN);

/// `loads` may be empty.
void record_walls(Recorder& recorder, const Model& model, const State& state,
                  const std::vector<WallLoad>& loads) {
  for (std::size_t w = 0; w < model.walls.size(); ++w) {
    const Wall& wall = model.walls[w];
    const WallLoad load = loads.empty() ? WallLoad{unknown_vector, unknown_vector} : loads[w];
    const Vec3 center = wall.motion ? wall.motion->center : Vec3::Zero();
    recorder.add_vector(wall.name + ".force", load.force, dimension::force);
    recorder.add_vector(wall.name + ".torque", load.torque, dimension::energy,
                        model.scales.per_length ? "N m/m" : "N m");
    recorder.add_vector(wall.name + ".displacement", state.wall_poses[w] * center - center,
                        dimension::length);
  }
}

void record_probes(Recorder& recorder, const Model& model,
                   const std::vector<std::optional<ProbeReading>>& readings) {
  for (std::size_t p = 0; p < model.probes.size(); ++p) {
    const ProbeReading reading = readings[p].value_or(ProbeReading{NAN, unknown_vector});
    recorder.add(model.probes[p].name + ".pressure", reading.pressure, dimension::pressure);
    recorder.add_vector(model.probes[p].name + ".velocity", reading.velocity, dimension::velocity);
  }
}

void record_gas(Recorder& recorder, const std::optional<std::vector<Pocket>>& pockets) {
  double volume = pockets ? 0 : NAN;
  for (const Pocket& pocket : pockets.value_or(std::vector<Pocket>())) volume += pocket.volume;
  recorder.add("gas_pockets", pockets ? static_cast<double>(pockets->size()) : NAN, dimension::none);
  recorder.add("gas_volume", volume, dimension::volume);
}

void record_gravity(Recorder& recorder, const Model& placed, double time, bool varies) {
  const Vec3 gravity = placed.gravity(time);
  if (varies) recorder.add_vector("gravity", gravity, dimension::acceleration);
  const Wall* stage = stage_of(placed);
  if (varies || (stage != nullptr && stage->motion)) recorder.add_angle("tilt", tilt_of(placed, gravity));
}

/// Whether anything but the liquid's own friction changes its energy.
bool is_driven(const Case& setup, const Model& model, const State& state) {
  return model.has_pumps_or_pistons() || model.varying_tension || inputs_constant_from(setup) > 0 ||
         state.removed > 0;
}

/// The numerical dissipation is what the other terms leave unexplained.
void record_dissipation(Recorder& recorder, const Scheme& scheme, double first_energy) {
  const double lost =
      (first_energy - total_energy(recorder.list)) / recorder.scales.reported_unit(dimension::energy);
  const double viscous = scheme.viscous_dissipation().value_or(NAN);
  recorder.add("viscous_dissipation", viscous, dimension::energy);
  recorder.add("numerical_dissipation", lost - viscous, dimension::energy);
}

/// A film that dries in place keeps a shape that it no longer has, and the pressure and weight of that.
void forget_kept_shapes(Measurements& measurements, const Bodies& bodies) {
  constexpr double most_dried = 0.01;
  double volume = 0;
  double dried = 0;
  for (const Body& body : bodies.resolved) {
    volume += body.volume;
    // Any body may owe up to a particle.
    dried += std::max(body.dried * body.volume - 1, 0.0);
  }
  if (dried <= most_dried * volume) return;
  static const std::regex of_shape(
      R"(enclosed_volume|potential_energy|.*pressure|(extent|min|max)_[xyz]|second_moment_..|neck_radius|)"
      R"(.*\.(height|level|cap_angle|contact_angle.*|(force|torque)_.))");
  for (Measurement& measurement : measurements) {
    if (std::regex_match(measurement.name, of_shape)) measurement.value.reset();
  }
}

}  // namespace

double total_energy(const Measurements& measurements) {
  double total = 0;
  for (const char* name : {"kinetic_energy", "surface_energy", "potential_energy"})
    total += value_of(measurements, name).value_or(NAN);
  return total;
}

Measurements take_measurements(const Case& setup, const Model& model, const State& state,
                               const Bodies& bodies, Scheme& scheme, bool is_current, double first_energy) {
  const Model placed = with_walls_in_place(model, state);
  Recorder recorder{model.scales, measure(state, bodies, placed, traits_of(setup.scheme).surface_marks)};
  // The shape and the budget come after all columns that a case may or may not have.
  const auto shape = std::ranges::find(recorder.list, "extent_x", &Measurement::name);
  const Measurements last(shape, recorder.list.end());
  recorder.list.erase(shape, recorder.list.end());
  record_walls(recorder, model, state, is_current ? scheme.wall_loads() : std::vector<WallLoad>());
  record_probes(
      recorder, model,
      is_current ? scheme.read_probes() : std::vector<std::optional<ProbeReading>>(model.probes.size()));
  if (model.gas) record_gas(recorder, is_current ? std::optional(scheme.pockets()) : std::nullopt);
  scheme.record(recorder);
  record_gravity(recorder, placed, state.time, setup.gravity.constant_from > 0);
  recorder.list.insert(recorder.list.end(), last.begin(), last.end());
  record_dissipation(recorder, scheme, is_driven(setup, model, state) ? NAN : first_energy);
  forget_kept_shapes(recorder.list, bodies);
  return std::move(recorder.list);
}

std::vector<std::string> names_of_measurements(const Case& setup) {
  const Model model = make_model(setup);
  State dry;
  StageTimers timers;
  const std::unique_ptr<Scheme> scheme = make_scheme(setup.scheme, model, dry, timers);
  std::vector<std::string> names;
  for (Measurement& measurement : take_measurements(setup, model, dry, {}, *scheme, false, NAN))
    names.push_back(std::move(measurement.name));
  return names;
}

}  // namespace isph
