#include "schemes/sharp/long_steps/inputs.hpp"

#include <algorithm>
#include <cmath>

namespace isph::sharp {
namespace {

/// The markers up to this height above a wall stand for the line.
constexpr double highest_line_marker = 1;
/// In Bond numbers and radians. However faint, a pull that sets in may start a drop sliding.
constexpr double least_jump = 1e-6;

/// NaN counts as a change without bound. The step that meets it names the cause.
template <class Array>
double largest_of(const Array& values) {
  return values.allFinite() ? values.matrix().template lpNorm<Eigen::Infinity>() : HUGE_VAL;
}

}  // namespace

Inputs::Inputs(const Model& model, const Geometry& geometry, double size) : model_(model), size_(size) {
  bool any_angle_varies = false;
  for (const Wall& wall : model.walls) {
    if (wall.motion) motions_.push_back(&*wall.motion);
    any_angle_varies |= wall.wetting && wall.wetting->varies_in_time;
  }
  const Contacts& contacts = geometry.surface.contacts;
  for (int a = 0; any_angle_varies && a < geometry.particles.liquid_count(); ++a) {
    const int wall = contacts.wall[a];
    if (wall < 0 || contacts.height[a] > highest_line_marker) continue;
    const std::optional<Wetting>& wetting = model.walls[wall].wetting;
    const Vec3 foot = geometry.surface.band.surface_point(a) - contacts.height[a] * contacts.normal[a];
    if (wetting && wetting->varies_in_time)
      line_.push_back({&*wetting, geometry.solids.to_own_frame(wall, foot)});
  }
}

void Inputs::read(double time, Values& values) const {
  values.rates.setZero(1 + std::ssize(model_.inlets) + 6 * std::ssize(motions_));
  Eigen::Index next = 0;
  for (const Inlet& inlet : model_.inlets)
    values.rates[next++] = inlet.flow_rate(time) / (pi * inlet.radius * inlet.radius * size_);
  for (const Motion* motion : motions_) {
    values.rates.segment<6>(next) << motion->velocity(time) / size_, motion->angular_velocity(time);
    next += 6;
  }
  values.places.resize(3 + std::ssize(model_.transport.signals) + 2 * std::ssize(line_));
  values.places.head<3>() = model_.gravity(time) * size_ * size_ / model_.surface_tension;
  next = 3;
  for (const OfTime& signal : model_.transport.signals) values.places[next++] = signal(time);
  for (const auto& [wetting, point] : line_) {
    values.places[next++] = wetting->advancing(point, time);
    values.places[next++] = wetting->receding ? wetting->receding(point, time) : 0;
  }
}

double Inputs::travel(double from, double to) const {
  Values first;
  Values last;
  read(from, first);
  read(to, last);
  return ranks::max(std::max(largest_of(first.rates), largest_of(last.rates)) * (to - from) +
                    largest_of(last.places - first.places));
}

double Inputs::time_to_change(double start, double longest, double interval, double most) const {
  Values first;
  Values later;
  read(start, first);
  const double before = std::min(interval, start);
  read(start - before, later);
  Eigen::ArrayXd trend = (first.places - later.places) / before;
  Eigen::ArrayXd last_places = first.places;
  double rate_change = 0;
  double reached = 0;
  while (reached < longest) {
    const double ahead = std::min(reached + interval, longest);
    read(start + ahead, later);
    rate_change = std::max(rate_change, largest_of(later.rates - first.rates));
    if (rate_change * ahead + largest_of(later.places - first.places) > most) break;
    if (largest_of(later.places - last_places - (ahead - reached) * trend) > least_jump) break;
    trend = (later.places - last_places) / (ahead - reached);
    last_places = later.places;
    reached = ahead;
  }
  return ranks::min(reached);
}

}  // namespace isph::sharp
