#include "schemes/sharp/transport/carried_value.hpp"

#include <fmt/format.h>

#include "isph/core/errors.hpp"
#include "isph/linear/poisson.hpp"
#include "schemes/sharp/transport/areas.hpp"
#include "schemes/sharp/upkeep/rings.hpp"

namespace isph::sharp {
namespace {

constexpr Tolerance diffusion_tolerance{.reduction = 1e-3, .absolute = 1e-25};
/// Diffusivity times the step. The equation is divided by the diffusivity, which may be zero.
constexpr double least_spread = 1e-10;
/// The share of the values' range by which a step may change them, as a root mean square.
constexpr double most_change = 3e-4;
/// In diffusive times of a spacing: the step that is short enough whatever happens,
constexpr double safe_step = 0.02;
/// and the longest while a boundary varies in time, so that no pulse is missed that the spacing could show.
constexpr double watchful_step = 1;
constexpr double most_step_growth = 2;

/// Over all ranks.
Eigen::Array2d bounds_of(const Scalars& least, const Scalars& greatest, int count) {
  Eigen::Array2d bounds(HUGE_VAL, -HUGE_VAL);
  for (int a = 0; a < count; ++a)
    bounds = {std::min<double>(bounds[0], least[a]), std::max<double>(bounds[1], greatest[a])};
  return {ranks::min(bounds[0]), ranks::max(bounds[1])};
}

/// The Laplacian of r^2 / 6 inside the liquid, which the packing leaves a little under 1.
double mean_moment(const Geometry& geometry) {
  const Surface& surface = geometry.surface;
  const Eigen::Array2d sums = geometry.halo().integral(Eigen::Array2d(0, 0), [&](int a) -> Eigen::Array2d {
    const bool is_inside =
        surface.band.nearness[a] == 0 && surface.sums.resolved[a] == 1 && geometry.walls.nearest[a] < 0;
    return (is_inside ? 1 : 0) * Eigen::Array2d(1, surface.sums.second_moment_diagonal[a].sum() / 3);
  });
  return sums[0] > 0 ? sums[1] / sums[0] : 1;
}

std::string title_of(const Carried& law) {
  return law.is_heat() ? "the temperature" : fmt::format("the solute '{}'", law.name);
}

}  // namespace

CarriedValue::CarriedValue(const Carried& law, const Setting& setting)
    : FieldOwner(setting.state.particles),
      law_(law),
      model_(setting.model),
      properties_(setting.properties),
      accurate_step_(safe_step / law.diffusivity) {
  for (const Wall& wall : model_.walls) {
    const auto exchange = law.walls.find(wall.name);
    at_walls_.push_back(exchange == law.walls.end() ? nullptr : &exchange->second);
  }
  setting.properties.carried.push_back({&law, &value_, &slope_});
}

void CarriedValue::set_exact(int a, double value) {
  value_[a] = static_cast<float>(value);
  remainder_[a] = static_cast<float>(value - value_[a]);
}

void CarriedValue::begin(const Geometry& geometry) {
  parallel_for(particles_.liquid_count(), [&](int a) {
    if (is_known_[a] == 0) set_exact(a, law_.initial(particles_.position[a], 0));
    is_known_[a] = geometry.is_packing ? 0 : 1;
  });
}

void CarriedValue::welcome(const Geometry& geometry, double time) {
  if (model_.inlets.empty() || geometry.is_packing) return;
  parallel_for(particles_.liquid_count(), [&](int a) {
    if (is_known_[a] != 0) return;
    const Vec3 point = particles_.position[a];
    const NearestWall carrier = geometry.solids.nearest(point, support);
    const Vec3 own = carrier.distance < support ? geometry.solids.to_own_frame(carrier.wall, point) : point;
    const Inlet& inlet = *std::ranges::min_element(model_.inlets, {}, [&](const Inlet& one) {
      const Vec3 arm = Tiling{tiling_of(model_.domain).period, one.center}.fold(own) - one.center;
      const double height = arm.dot(one.direction);
      return std::hypot(height, std::max((arm - height * one.direction).norm() - one.radius, 0.0));
    });
    const auto brought = law_.inlets.find(inlet.name);
    set_exact(a, brought != law_.inlets.end() ? brought->second(time) : law_.initial(inlet.center, 0));
    is_known_[a] = 1;
  });
}

void CarriedValue::add_exchange(Intake& intake, const Exchange& exchange, const Vec3& point, double time,
                                double area, double distance, int a) const {
  // The share of a flux that passes into the liquid, and not back out by the transfer.
  double inward = 1;
  if (exchange.value) {
    const double of_liquid = diffusivity_ / distance;
    const double transfer = exchange.vapour_share > 0 ? exchange.vapour_share * properties_.vapour_transfer[a]
                                                      : exchange.transfer;
    inward = transfer > 0 ? of_liquid / (of_liquid + transfer) : 1;
    const double conductance = area * of_liquid * (1 - inward);
    const double outside = exchange.value(point, time);
    intake.conductance += conductance;
    intake.gain += conductance * (outside - exact(a));
    intake.least = std::min(intake.least, outside);
    intake.greatest = std::max(intake.greatest, outside);
  }
  double flux = exchange.flux ? area * exchange.flux(point, time) : 0;
  if (&exchange == &law_.surface) flux -= law_.latent_cooling * properties_.drying[a];
  intake.gain += inward * flux;
  if (inward * flux < 0) intake.least = -HUGE_VAL;
  if (inward * flux > 0) intake.greatest = HUGE_VAL;
}

CarriedValue::Intake CarriedValue::through_surface(const Geometry& geometry, int a, double time) const {
  const Surface& surface = geometry.surface;
  Intake intake;
  if (const double area = free_area(geometry, a); area > 0) {
    const double depth = std::lerp(layer_depth, surface.band.depth[a], surface.sums.resolved[a]);
    add_exchange(intake, law_.surface, surface.band.surface_point(a), time, area, depth, a);
  }
  return intake;
}

CarriedValue::Intake CarriedValue::through_walls(const Geometry& geometry, int a, double time) const {
  const int wall = geometry.walls.nearest[a];
  Intake intake;
  if (wall < 0 || at_walls_[wall] == nullptr) return intake;
  const Vec3 normal = geometry.walls.normal[a];
  const double area = wetted_area(geometry, a);
  const double distance = std::max<double>(geometry.walls.distance[a], pinched_distance);
  const Vec3 foot = geometry.solids.to_own_frame(wall, particles_.position[a] - distance * normal);
  if (area > 0) add_exchange(intake, *at_walls_[wall], foot, time, area, distance, a);
  return intake;
}

Eigen::Array2d CarriedValue::set_up_solve(const Geometry& geometry, const Step& step, double diffusivity) {
  measure_unevenness(source_, geometry.neighbors, value_);
  parallel_for(particles_.liquid_count(), [&](int a) {
    const Intake surface = through_surface(geometry, a, step.time);
    const Intake wall = through_walls(geometry, a, step.time);
    conductance_[a] = static_cast<float>(surface.conductance + wall.conductance);
    gain_[a] = static_cast<float>(surface.gain + wall.gain);
    anchor_[a] = static_cast<float>((particles_.fullness(a) / step.dt + conductance_[a]) / diffusivity);
    inverse_diagonal_[a] = 1 / (2 * geometry.surface.sums.slope_sum[a] + anchor_[a]);
    source_[a] = static_cast<float>((gain_[a] - diffusivity_ * source_[a]) / diffusivity);
    change_[a] = 0;
    round_.least[a] = static_cast<float>(std::min({exact(a), surface.least, wall.least}));
    round_.greatest[a] = static_cast<float>(std::max({exact(a), surface.greatest, wall.greatest}));
  });
  if (!std::isfinite(geometry.halo().max([&](int a) { return std::abs(gain_[a]); })))
    throw Impasse(
        fmt::format("a value or flux of {} is not finite at a wall or the surface", title_of(law_)));
  return bounds_of(round_.least, round_.greatest, particles_.liquid_count());
}

void CarriedValue::diffuse(const Geometry& geometry, const Step& step) {
  const int count = particles_.liquid_count();
  geometry.bodies.integrate(goals_, Eigen::Array2d(0, 0), [&](int a) -> Eigen::Array2d {
    return particles_.fullness(a) * Eigen::Array2d(1, exact(a));
  });
  if (!step.is_held) {
    diffusivity_ = law_.diffusivity / mean_moment(geometry);
    const Eigen::Array2d bounds =
        set_up_solve(geometry, step, std::max(diffusivity_, least_spread / step.dt));
    const PoissonMatrix matrix{geometry.neighbors, anchor_, inverse_diagonal_};
    solver_.conjugate_gradient(matrix.system(source_), change_, diffusion_tolerance);
    parallel_for(count, [&](int a) {
      double value = exact(a) + change_[a];
      gain_[a] = static_cast<float>(step.dt * (gain_[a] - conductance_[a] * change_[a]));
      // A sink takes no more than there is.
      if (value < 0 && bounds[0] < 0) gain_[a] -= static_cast<float>(particles_.fullness(a) * value);
      if (const auto rounded = static_cast<float>(value); rounded < bounds[0] || rounded > bounds[1])
        value = std::clamp(value, bounds[0], bounds[1]);
      set_exact(a, std::max(value, 0.0));
    });
    std::vector<double> gains;
    geometry.bodies.integrate(gains, 0.0, [&](int a) { return gain_[a]; });
    for (std::size_t body = 0; body < gains.size(); ++body) {
      goals_[body][1] += gains[body];
      gained_ += gains[body];
    }
    if (std::isfinite(bounds[1] - bounds[0])) range_ = std::max(range_, bounds[1] - bounds[0]);
    note_pace(geometry, step.dt);
  }
  survey_volume(round_, geometry.neighbors, geometry.surface.sums, value_);
  if (!step.is_held) find_slopes(geometry, step.time);
}

void CarriedValue::note_pace(const Geometry& geometry, double dt) {
  const Eigen::Array2d bounds = bounds_of(value_, value_, particles_.liquid_count());
  range_ = std::max(range_, bounds[1] - bounds[0]);
  const Eigen::Array2d sums = geometry.halo().integral(
      Eigen::Array2d(0, 0), [&](int a) { return Eigen::Array2d(1, double{change_[a]} * change_[a]); });
  // A flux may warm or cool the liquid far more than its values ever differ.
  const double drift = sums[0] > 0 ? std::abs(gained_) / sums[0] : 0;
  const double allowed =
      sums[1] > 0 ? most_change * (range_ + drift) * dt / std::sqrt(sums[1] / sums[0]) : HUGE_VAL;
  accurate_step_ =
      std::max(std::min(allowed, most_step_growth * accurate_step_), safe_step / law_.diffusivity);
  if (model_.surface_tension == 0 && !model_.transport.signals.empty())
    accurate_step_ = std::min(accurate_step_, watchful_step / law_.diffusivity);
}

void CarriedValue::find_slopes(const Geometry& geometry, double time) {
  parallel_for(particles_.liquid_count(), [&](int a) {
    const double area = free_area(geometry, a);
    slope_[a] = 0;
    if (area == 0 || law_.diffusivity == 0) return;
    double flux = through_surface(geometry, a, time).gain;
    if (!law_.is_heat()) flux += properties_.drying[a] * value_[a];
    // A layer that is thinner than the spacing would be continued too far.
    const double steepest = double{round_.greatest[a]} - round_.least[a];
    slope_[a] = static_cast<float>(std::clamp(flux / (area * law_.diffusivity), -steepest, steepest));
  });
}

void CarriedValue::follow_shifts(const Geometry& geometry, const Shifts& shifts) {
  if (goals_.empty()) return;
  parallel_for(particles_.liquid_count(), [&](int a) {
    // Beneath a surface that dries, the shifts follow liquid that has been handed from particle to particle.
    const double share = properties_.drying[a] != 0 ? 1 - geometry.surface.band.nearness[a] : 1;
    const double change =
        share * round_.gradient[a].dot(shifts.share[a] * shifts.shift[a] + shifts.separation[a]);
    const double below = std::min(round_.least[a] - value_[a], 0.0F);
    const double above = std::max(round_.greatest[a] - value_[a], 0.0F);
    set_exact(a, exact(a) + std::clamp(change, below, above));
  });
  restore_totals(geometry);
  goals_.clear();
}

void CarriedValue::restore_totals(const Geometry& geometry) {
  const auto room = [&](int a) {
    return Eigen::Array2d(std::max(value_[a] - round_.least[a], 0.0F),
                          std::max(round_.greatest[a] - value_[a], 0.0F));
  };
  std::vector<Eigen::Array4d> sums;
  geometry.bodies.integrate(sums, Eigen::Array4d(0, 0, 0, 0), [&](int a) -> Eigen::Array4d {
    return particles_.fullness(a) * Eigen::Array4d(1, exact(a), room(a)[0], room(a)[1]);
  });
  parallel_for(particles_.liquid_count(), [&](int a) {
    const Eigen::Array4d& body = sums[geometry.bodies[a]];
    const Eigen::Array2d& goal = goals_[geometry.bodies[a]];
    // By the mean, since the rounding of rings' volumes would count as 300 K times itself.
    const double lack = goal[1] / goal[0] * body[0] - body[1];
    const int side = lack > 0 ? 1 : 0;
    if (body[2 + side] > 0)
      set_exact(a, std::max(exact(a) + std::clamp(lack / body[2 + side], -1.0, 1.0) * room(a)[side], 0.0));
  });
}

void CarriedValue::take_stock(const Geometry& geometry) {
  const Eigen::Array2d sums = geometry.halo().integral(Eigen::Array2d(0, 0), [&](int a) -> Eigen::Array2d {
    return particles_.fullness(a) * Eigen::Array2d(1, exact(a));
  });
  const Eigen::Array2d bounds = bounds_of(value_, value_, particles_.liquid_count());
  if (!std::isfinite(sums[1]) || bounds[0] < 0)
    throw Impasse(fmt::format("{} is negative or not finite, at the start or at an inlet", title_of(law_)));
  if (law_.is_heat() && bounds[0] == 0) throw Impasse("a flux has cooled the liquid to absolute zero");
  stock_ = {sums[0], sums[1], bounds[0], bounds[1]};
}

void CarriedValue::exchange(Archive& archive) {
  archive(prefix_ + "_accurate_step", accurate_step_);
  archive(prefix_ + "_range", range_);
  archive(prefix_ + "_gained", gained_);
  archive(prefix_ + "_stock", stock_);
}

void CarriedValue::record(Recorder& recorder) const {
  const double if_wet = stock_[0] > 0 ? 1 : NAN;
  const std::string owner = law_.is_heat() ? "" : law_.name + ".";
  const std::string quantity = law_.is_heat() ? "temperature" : "concentration";
  recorder.add(owner + "mean_" + quantity, if_wet * stock_[1] / stock_[0], law_.dimension());
  recorder.add(owner + "min_" + quantity, if_wet * stock_[2], law_.dimension());
  recorder.add(owner + "max_" + quantity, if_wet * stock_[3], law_.dimension());
  if (law_.is_heat()) {
    recorder.add("heat", law_.capacity * stock_[1], dimension::energy);
    recorder.add("gained_heat", law_.capacity * gained_, dimension::energy);
  } else {
    recorder.add(owner + "mass", stock_[1], dimension::mass);
    recorder.add(owner + "gained_mass", gained_, dimension::mass);
  }
}

}  // namespace isph::sharp
