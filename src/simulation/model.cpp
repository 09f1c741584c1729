// From a case in SI to a model in solver units.
#include <algorithm>
#include <cmath>

#include "isph/core/errors.hpp"
#include "isph/geometry/samples.hpp"
#include "isph/geometry/shapes.hpp"
#include "isph/simulation/layout.hpp"

namespace isph {
namespace {

constexpr int time_samples = 1009;  // a prime, so that a periodic input is not met at one phase only

/// Passes over values that are NaN.
double largest_during(const Case& setup, const OfTime& value) {
  double largest = 0;
  for (int sample = 0; sample <= time_samples; ++sample)
    largest = std::max(largest, value(setup.time.end * sample / time_samples));
  return largest;
}

/// How far from `center` a wall may touch the liquid at the start.
double turning_radius(const Case& setup, const Wall& wall, const Vec3& center) {
  Bounds liquid;
  for (const Case::Fill& fill : setup.fills) liquid.extend(fill.shape->bounds());
  for (const Inlet& inlet : setup.inlets) liquid.extend(inlet.center);
  if (liquid.isEmpty()) liquid = wall.shape->bounds();
  liquid = liquid.intersection({setup.domain.min, setup.domain.max});
  const double radius =
      (liquid.min() - center).cwiseAbs().cwiseMax((liquid.max() - center).cwiseAbs()).norm();
  return std::isfinite(radius) ? radius : setup.spacing;
}

double unit_of_time(const Case& setup, double speed) {
  const Case::Liquid& liquid = setup.liquid;
  if (liquid.surface_tension > 0) {
    return std::sqrt(liquid.density * std::pow(setup.spacing, 3) / liquid.surface_tension);
  }
  const double crossing_speed =
      std::max({speed, driving_speed(setup), std::sqrt(strongest_gravity(setup) * setup.spacing)});
  if (crossing_speed > 0) return setup.spacing / crossing_speed;
  // The collapse of a step is judged by this unit, and diffusion may be all that limits it.
  double diffusivity = 0;
  for (const Carried& carried : setup.transport.carried)
    diffusivity = std::max(diffusivity, carried.diffusivity);
  if (diffusivity * liquid.density > liquid.viscosity) return setup.spacing * setup.spacing / diffusivity;
  if (liquid.viscosity > 0) return liquid.density * setup.spacing * setup.spacing / liquid.viscosity;
  return setup.time.end > 0 ? setup.time.end : 1;
}

template <class Value>
std::function<Value(double)> in_solver_units(std::function<Value(double)> function, const Scales& scales,
                                             Dimension of) {
  return [in_si = std::move(function), seconds = scales.time, unit = scales.unit(of)](double time) -> Value {
    return in_si(time * seconds) / unit;
  };
}

/// An empty function stays empty.
OfPlaceAndTime in_solver_units(OfPlaceAndTime function, const Scales& scales, double unit) {
  if (!function) return {};
  return [in_si = std::move(function), scales, unit](const Vec3& point, double time) {
    return in_si(point * scales.length, time * scales.time) / unit;
  };
}

Wall in_solver_units(const Wall& wall, const Scales& scales) {
  Wall converted{
      .name = wall.name,
      .shape = scaled(wall.shape, 1 / scales.length),
      .contact_angle = to_radians(wall.contact_angle),
      .slip_length = wall.slip_length / scales.length,
      .solid_angle = wall.solid_angle ? std::optional(to_radians(*wall.solid_angle)) : std::nullopt,
      .wetting = wall.wetting,
      .motion = wall.motion,
      .line_law = {wall.line_law.kind, wall.line_law.microscopic_length / scales.length,
                   wall.line_law.friction / scales.unit(dimension::viscosity)}};
  if (std::optional<Wetting>& wetting = converted.wetting) {
    wetting->advancing = in_solver_units(wetting->advancing, scales, to_degrees(1));
    wetting->receding = in_solver_units(wetting->receding, scales, to_degrees(1));
  }
  if (std::optional<Motion>& motion = converted.motion) {
    motion->velocity = in_solver_units(motion->velocity, scales, dimension::velocity);
    motion->angular_velocity = in_solver_units(motion->angular_velocity, scales, Dimension{.time = -1});
    motion->center /= scales.length;
    motion->tiling = {(motion->tiling.period / scales.length).array().round(),
                      motion->tiling.middle / scales.length};
    if (std::optional<FreeBody>& body = motion->free) {
      body->mass /= scales.unit({.mass = 1});
      body->inertia /= scales.unit({.mass = 1, .length = 2});
      body->force = in_solver_units(body->force, scales, dimension::force);
      body->stiffness /= scales.unit(dimension::tension);
      body->anchor /= scales.length;
    }
  }
  return converted;
}

OfState in_solver_units(OfState law, const Scales& scales, Dimension of) {
  if (!law) return {};
  return [in_si = std::move(law), scales, unit = scales.unit(of)](const Vec3& point, double time,
                                                                  LocalState state) {
    for (int solute = 1; solute <= most_solutes; ++solute) state.at(solute) *= scales.density;
    return in_si(point * scales.length, time * scales.time, state) / unit;
  };
}

Carried in_solver_units(Carried carried, const Scales& scales) {
  const double unit = scales.unit(carried.dimension());
  const double speed = scales.unit(dimension::velocity);
  const auto convert = [&](Exchange& exchange) {
    exchange = {in_solver_units(exchange.value, scales, unit), exchange.transfer / speed,
                in_solver_units(exchange.flux, scales, unit * speed), exchange.vapour_share};
  };
  carried.diffusivity /= scales.unit(dimension::diffusivity);
  carried.initial = in_solver_units(carried.initial, scales, unit);
  convert(carried.surface);
  for (auto& [name, exchange] : carried.walls) convert(exchange);
  for (auto& [name, value] : carried.inlets) value = in_solver_units(value, scales, carried.dimension());
  if (carried.is_heat()) carried.capacity /= scales.unit(dimension::pressure);
  carried.deposit_above /= unit;
  return carried;
}

Transport in_solver_units(Transport transport, const Scales& scales) {
  for (Carried& carried : transport.carried) carried = in_solver_units(carried, scales);
  if (std::optional<Evaporation>& evaporation = transport.evaporation) {
    evaporation->flux = in_solver_units(evaporation->flux, scales, dimension::mass_flux);
    if (std::optional<Vapour>& vapour = evaporation->vapour) {
      vapour->diffusivity /= scales.unit(dimension::diffusivity);
      vapour->saturation = in_solver_units(vapour->saturation, scales, dimension::density);
      vapour->far_density /= scales.density;
      vapour->distance /= scales.length;
    }
  }
  if (std::optional<Surfactant>& layer = transport.surfactant) {
    layer->initial = in_solver_units(layer->initial, scales, scales.unit(dimension::coverage));
    layer->diffusivity /= scales.unit(dimension::diffusivity);
    layer->slope /= scales.unit(dimension::molar_energy);
    layer->saturation /= scales.unit(dimension::coverage);
    layer->least_tension /= scales.unit(dimension::tension);
  }
  transport.tension = in_solver_units(transport.tension, scales, dimension::tension);
  transport.viscosity = in_solver_units(transport.viscosity, scales, dimension::viscosity);
  for (OfTime& signal : transport.signals) signal = in_solver_units(signal, scales, dimension::none);
  return transport;
}

Domain in_solver_units(Domain domain, const Scales& scales) {
  domain.min /= scales.length;
  domain.max /= scales.length;
  for (int axis = 0; axis < 3; ++axis) {
    if (domain.periodic[axis])
      domain.max[axis] = domain.min[axis] + std::round(domain.max[axis] - domain.min[axis]);
  }
  return domain;
}

}  // namespace

Model make_model(const Case& setup, double speed) {
  return make_model(
      setup,
      Scales{.length = setup.spacing, .time = unit_of_time(setup, speed), .density = setup.liquid.density});
}

Model make_model(const Case& setup, const Scales& scales) {
  Model model;
  model.scales = scales;
  model.scales.per_length = setup.domain.is_planar();
  const double viscosity_unit = scales.unit(dimension::viscosity);
  model.viscosity = setup.liquid.viscosity / viscosity_unit;
  model.surface_tension = setup.liquid.surface_tension / scales.unit(dimension::tension);
  if (std::abs(model.surface_tension - 1) < 1e-12) model.surface_tension = 1;
  if (const std::optional<Carreau>& carreau = setup.liquid.carreau) {
    model.carreau = {.zero_shear = carreau->zero_shear / viscosity_unit,
                     .infinite_shear = carreau->infinite_shear / viscosity_unit,
                     .time = carreau->time / scales.time,
                     .index = carreau->index};
  }
  if (const std::optional<HerschelBulkley>& law = setup.liquid.yield) {
    const double stress = scales.unit(dimension::pressure);
    model.yield = {law->yield_stress / stress,
                   law->consistency / (stress * std::pow(scales.time, law->index)), law->index};
  }
  model.transport = in_solver_units(setup.transport, scales);
  model.varying_tension =
      in_solver_units(setup.liquid.varying_tension, scales, scales.unit(dimension::tension));
  model.gravity = in_solver_units(setup.gravity.at, scales, dimension::acceleration);
  model.domain = in_solver_units(setup.domain, scales);
  for (const Wall& wall : setup.walls) model.walls.push_back(in_solver_units(wall, scales));
  for (const auto& fill : setup.fills) model.fills.push_back(scaled(fill.shape, 1 / scales.length));
  model.inlets = setup.inlets;
  for (Inlet& inlet : model.inlets) {
    inlet.center /= scales.length;
    inlet.radius /= scales.length;
    inlet.flow_rate = in_solver_units(inlet.flow_rate, scales, Dimension{.length = 3, .time = -1});
    if (inlet.pressure) inlet.pressure = in_solver_units(inlet.pressure, scales, dimension::pressure);
  }
  if (setup.gas) {
    const double unit = scales.unit(dimension::pressure);
    model.gas = {setup.gas->pressure / unit, setup.gas->exponent,
                 in_solver_units(setup.gas->initial_pressure, scales, unit)};
  }
  model.probes = setup.probes;
  for (Probe& probe : model.probes) {
    probe.point /= scales.length;
    if (probe.to) *probe.to /= scales.length;
  }
  model.csf = {.smoothing_ratio = setup.csf.smoothing_ratio, .normal_threshold = setup.csf.normal_threshold};
  return model;
}

double strongest_gravity(const Case& setup) {
  try {
    return largest_during(setup, [&](double time) { return setup.gravity.at(time).norm(); });
  } catch (const SolverError& error) {
    throw InputError(error.what());  // found before the run, it is a fault of the case
  }
}

double driving_speed(const Case& setup) {
  double speed = 0;
  for (const Wall& wall : setup.walls) {
    if (!wall.motion) continue;
    const Motion& motion = *wall.motion;
    const double radius = turning_radius(setup, wall, motion.center);
    speed = std::max(speed, largest_during(setup, [&](double time) {
                       return motion.velocity(time).norm() + radius * motion.angular_velocity(time).norm();
                     }));
    if (const std::optional<FreeBody>& body = motion.free) {
      const double force = largest_during(setup, [&](double time) { return body->force(time).norm(); }) +
                           body->stiffness * ((body->anchor - motion.center).norm() + setup.spacing);
      speed = std::max(speed, std::sqrt(2 * force / body->mass * setup.spacing));
    }
  }
  const auto allow_pressure = [&](double pressure) {
    speed = std::max(speed, std::sqrt(2 * std::abs(pressure) / setup.liquid.density));
  };
  for (const Case::Fill& fill : setup.fills) {
    const Bounds box = fill.shape->bounds().intersection({setup.domain.min, setup.domain.max});
    for (int i = 0; setup.gas && setup.gas->initial_pressure && i < time_samples; ++i)
      allow_pressure(setup.gas->initial_pressure(sample_in(box, i), 0) - setup.gas->pressure);
  }
  for (const Inlet& inlet : setup.inlets) {
    const double flow = largest_during(setup, [&](double time) { return std::abs(inlet.flow_rate(time)); });
    speed = std::max(speed, flow / (pi * inlet.radius * inlet.radius));
    if (inlet.pressure)
      allow_pressure(largest_during(setup, [&](double time) { return std::abs(inlet.pressure(time)); }));
  }
  return speed;
}

double inflow_volume(const Case& setup) {
  double most = 0;
  double volume = 0;
  const double interval = setup.time.end / time_samples;
  for (int sample = 0; sample < time_samples; ++sample) {
    for (const Inlet& inlet : setup.inlets) {
      double added = inlet.flow_rate((sample + 0.5) * interval) * interval;
      if (setup.domain.is_planar()) added *= 2 * setup.spacing / (pi * inlet.radius);
      for (int axis = 0; axis < 3; ++axis) {
        if (setup.domain.mirror[axis] && inlet.center[axis] - setup.domain.min[axis] < setup.spacing / 2)
          added /= 2;
      }
      volume += added;
    }
    most = std::max(most, volume);
  }
  return most;
}

}  // namespace isph
