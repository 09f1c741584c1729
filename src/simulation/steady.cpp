#include "isph/simulation/steady.hpp"

#include <algorithm>
#include <cmath>

namespace isph {
namespace {

constexpr int samples_per_window = 24;
/// The window is cut into this many parts, whose means show a trend through the jitter.
constexpr int window_parts = 4;
/// Single samples may scatter by this many tolerances; more is an oscillation.
constexpr double scatter_allowance = 4;
/// A body at rest may wander, and its particles jitter, by this many tolerances.
constexpr double wander_allowance = 10;
/// A steady trend is creep unless it has slowed to this share of all change so far. At a constant rate the
/// share is at least 0.19.
constexpr double spent_share = 0.05;
/// In tolerances. A trend below this is rounding or the settling of the packing.
constexpr double least_trend = 0.1;
/// The same for a centroid, in its own tolerances, where walls or the tension might be moving the body,
constexpr double least_travel = 1e-3;
/// and in free flight, where momentum is conserved to rounding.
constexpr double least_flight = 1e-5;
/// A trend is dying away if its last change is under this share of the one half a window before.
constexpr double slowing_share = 0.85;

// The layout of one body's moments.
constexpr int spread_moments = 9;
constexpr int moments_per_body = spread_moments + 3 + 2;

/// The normal of the walls, if all of them are parallel planes at rest with one angle each, and the tension
/// is uniform. Then only gravity can drive a body along them. Zero if there are no walls.
std::optional<Vec3> normal_of_plain_walls(const Model& model) {
  if (model.varying_tension) return std::nullopt;
  Vec3 normal = Vec3::Zero();
  for (const Wall& wall : model.walls) {
    const std::optional<HalfSpace> plane = wall.shape->half_space();
    if (!plane || wall.wetting || wall.motion || !plane->normal.cross(normal).isZero(1e-12))
      return std::nullopt;
    normal = plane->normal;
  }
  return normal;
}

/// How far a body's centroid must go in a window, in tolerances, for that to be more than the scheme's own
/// drift. Negative if the body is bound to travel, whatever can be seen of it.
double least_travel_of(const Body& body, const Model& model, Vec3 gravity) {
  const std::optional<Vec3> normal = normal_of_plain_walls(model);
  if (!normal) return least_travel;
  const bool flies = std::ranges::all_of(
      model.walls, [&](const Wall& wall) { return wall.shape->distance(body.centroid) > 2 * body.size(); });
  const double rounding = 1e-12 * gravity.norm();
  if (!flies) gravity -= gravity.dot(*normal) * *normal;
  for (int axis = 0; axis < 3; ++axis) {
    if (!body.spans[axis] && std::abs(gravity[axis]) > rounding) return -1;
  }
  if (flies) return least_flight;
  const auto slips_freely = [](const Wall& wall) { return std::isinf(wall.slip_length); };
  return std::ranges::any_of(model.walls, slips_freely) ? least_travel : least_trend;
}

}  // namespace

SteadyWatch::SteadyWatch(const Model& model, bool has_free_surface, double start, double tolerance)
    : model_(model),
      has_free_surface_(has_free_surface),
      tolerance_(tolerance),
      start_(start),
      next_time_(start) {}

void SteadyWatch::restart(double time, const Bodies& bodies) {
  start_ = time;
  window_.clear();
  sizes_.clear();
  const Vec3 gravity = model_.gravity(time);
  driven_ = false;
  for (const Body& body : bodies.resolved) {
    sizes_.push_back(std::max(body.size(), 1.0));
    for (int axis = 0; axis < 3; ++axis) driven_ = driven_ || (body.spans[axis] && gravity[axis] != 0);
  }
  // The period of the slowest wave, the time in which viscosity lets the shape relax, or, where nothing
  // restores the shape, the time in which momentum diffuses across. Infinite if that never happens.
  const double size = std::ranges::max(sizes_);
  const double diffusion_time = size * size / model_.viscosity;
  const double restoring = has_free_surface_ ? model_.surface_tension / (size * size) + gravity.norm() : 0;
  natural_time_ = driven_ || restoring == 0 ? diffusion_time
                                            : std::max(pi * std::sqrt(size / (2 * restoring)),
                                                       4 * model_.viscosity / (restoring * size));
  stirred_ = model_.varying_tension || std::ranges::any_of(model_.walls, [&](const Wall& wall) {
               return wall.motion && !wall.is_free() &&
                      wall.motion->velocity(time).norm() + wall.motion->angular_velocity(time).norm() > 0;
             });
  // Liquid may pass from one inlet to a reservoir, and keep its shape.
  stirred_ |= model_.inlets.size() > 1 && std::ranges::any_of(model_.inlets, &Inlet::is_reservoir);
  if (stirred_ && model_.viscosity > 0) natural_time_ = std::max(natural_time_, diffusion_time);
}

Eigen::ArrayXd SteadyWatch::moments_of(const Bodies& bodies) {
  Eigen::ArrayXd moments(moments_per_body * bodies.resolved.size());
  for (int b = 0; b < std::ssize(bodies.resolved); ++b) {
    const Body& body = bodies.resolved[b];
    const double size = sizes_[b];
    Vec3 place = body.centroid / (wander_allowance * size);
    Vec3 flow = Vec3::Zero();
    for (int axis = 0; axis < 3; ++axis) {
      if (!body.spans[axis]) continue;
      place[axis] = 0;
      flow[axis] = body.velocity[axis];
    }
    // A driven flow is judged against its own speed, however slow; any other against a speed that matters.
    const double speed_scale = wander_allowance * size / natural_time_;
    const auto judged = [&](double speed) { return driven_ ? std::log(speed + 1e-30) : speed / speed_scale; };
    // Stirred liquid may have no mean flow to take the logarithm of, and a tension may be uniform by now.
    const double stirring =
        std::log(flow.norm() + body.rms_speed + (model_.varying_tension ? speed_scale : 1e-30));
    // For a ball of radius R, a change dR of one semi-axis changes the spread by 2 R dR / 5.
    moments.segment(b * moments_per_body, moments_per_body) << body.spread.reshaped() * 2.5 / (size * size),
        place, stirred_ ? stirring : judged(flow.norm()), stirred_ ? stirring : judged(body.rms_speed);
  }
  return moments / tolerance_;
}

bool SteadyWatch::holds_still(const Bodies& bodies) const {
  const auto count = std::ssize(window_);
  if (count < 2L * window_parts) return false;
  Eigen::ArrayXXd samples(lowest_.size(), count);
  for (int s = 0; s < count; ++s) samples.col(s) = window_[s].moments;
  Eigen::ArrayXXd means(samples.rows(), window_parts);
  for (int part = 0; part < window_parts; ++part) {
    const auto begin = part * count / window_parts;
    means.col(part) = samples.middleCols(begin, (part + 1) * count / window_parts - begin).rowwise().mean();
  }

  for (int m = 0; m < samples.rows(); ++m) {
    const double scatter = samples.row(m).maxCoeff() - samples.row(m).minCoeff();
    const double drift = means.row(m).maxCoeff() - means.row(m).minCoeff();
    if (scatter > scatter_allowance || drift > 1) return false;
    const Eigen::ArrayXd changes = means.row(m).tail(window_parts - 1) - means.row(m).head(window_parts - 1);
    const bool trends = (changes > 0).all() || (changes < 0).all();
    const bool goes_on = trends && std::abs(changes[window_parts - 2]) > slowing_share * std::abs(changes[0]);
    if (drift > least_trend && (goes_on || (trends && drift > spent_share * (highest_[m] - lowest_[m]))))
      return false;
    if (const int place = m % moments_per_body - spread_moments; place < 0 || place >= 3) continue;
    const double least =
        least_travel_of(bodies.resolved[m / moments_per_body], model_, model_.gravity(window_.back().time));
    if (least < 0 || (goes_on && drift > least)) return false;
  }
  return true;
}

void SteadyWatch::exchange(Archive& archive) {
  archive("steady_has_free_surface", has_free_surface_);
  archive("steady_start", start_);
  archive("steady_next_time", next_time_);
  archive("steady_natural_time", natural_time_);
  archive("steady_driven", driven_);
  archive("steady_stirred", stirred_);
  archive("steady_sizes", sizes_);
  Archive::Reals times;
  Archive::Reals moments;  // the lowest, the highest, then those of each sample
  const auto add = [&](const Eigen::ArrayXd& more) {
    moments.insert(moments.end(), more.begin(), more.end());
  };
  add(lowest_);
  add(highest_);
  for (const Sample& sample : window_) {
    times.push_back(sample.time);
    add(sample.moments);
  }
  archive("steady_times", times);
  archive("steady_moments", moments);
  if (!archive.is_loading()) return;

  const Eigen::Index rows = moments_per_body * std::ssize(sizes_);
  if (std::ssize(moments) != rows * (std::ssize(times) + 2)) return;  // the watch begins again
  const Eigen::Map<const Eigen::ArrayXXd> columns(moments.data(), rows, std::ssize(times) + 2);
  lowest_ = columns.col(0);
  highest_ = columns.col(1);
  for (int s = 0; s < std::ssize(times); ++s) window_.push_back({times[s], columns.col(s + 2)});
}

bool SteadyWatch::observe(double time, const Bodies& bodies) {
  if (bodies.resolved.empty()) return false;
  if (bodies.resolved.size() != sizes_.size()) restart(time, bodies);
  const double elapsed = time - start_;
  const double window = std::max(natural_time_, elapsed / 4);
  next_time_ = time + window / samples_per_window;
  if (!std::isfinite(window)) return false;

  const Eigen::ArrayXd moments = moments_of(bodies);
  if (window_.empty()) lowest_ = highest_ = moments;
  lowest_ = lowest_.min(moments);
  highest_ = highest_.max(moments);
  window_.push_back({time, moments});
  while (std::ssize(window_) > samples_per_window / 2 && window_[1].time <= time - window)
    window_.pop_front();
  return elapsed >= 2 * natural_time_ && holds_still(bodies);
}

}  // namespace isph
