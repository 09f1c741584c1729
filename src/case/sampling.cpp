#include "case/sampling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace isph {
namespace {

constexpr int times_watched = 1 << 14;

double last_change(const Formula& formula, const std::vector<double>& times) {
  const double last = formula({.t = times.back()});
  for (std::size_t i = times.size() - 1; i > 0; --i) {
    if (formula({.t = times[i - 1]}) != last) return times[i];
  }
  return 0;
}

}  // namespace

VectorOfTime vector_of_time(const std::vector<Formula>& components) {
  return [components](double time) {
    return Vec3(components[0]({.t = time}), components[1]({.t = time}), components[2]({.t = time}));
  };
}

OfPlaceAndTime of_place_and_time(const Formula& formula) {
  return [formula](const Vec3& point, double time) {
    return formula({point.x(), point.y(), point.z(), time});
  };
}

std::vector<double> times_to_inspect(const std::vector<Formula>& formulas, double end, int count) {
  constexpr std::size_t most_summed = 20;
  std::vector<double> times{0, end};
  for (const Formula& formula : formulas) {
    if (!formula.uses("t")) continue;
    const std::vector<double> constants = formula.constants();
    for (const double a : constants) {
      times.insert(times.end(), {a * (1 - 1e-12), a, a * (1 + 1e-12)});
      if (constants.size() > most_summed) continue;
      for (const double b : constants) times.insert(times.end(), {a + b / 2, a - b / 2});
    }
  }
  std::erase_if(times, [&](double time) { return !(time >= 0 && time <= end); });
  std::ranges::sort(times);
  const auto special = std::ssize(times);
  if (std::ranges::any_of(formulas, [](const Formula& formula) { return formula.uses("t"); })) {
    for (int i = 1; i < count; ++i)
      times.push_back(end * (i + std::fmod(i * std::numbers::phi, 1.0)) / count);
  }
  std::inplace_merge(times.begin(), times.begin() + special, times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times;
}

double watch_changes(const Node& node, const std::vector<Formula>& formulas, Case& setup) {
  double constant_from = 0;
  for (const Formula& formula : formulas) {
    if (!formula.uses("t")) continue;
    const std::vector<double> times = times_to_inspect({formula}, setup.time.end, times_watched);
    if (!formula.uses("x") && !formula.uses("y") && !formula.uses("z")) {
      for (const double time : times) {
        if (!std::isfinite(formula({.t = time})))
          refuse(node, fmt::format("it is not finite at t = {:g} s", time));
      }
    }
    for (const Formula& part : formula.parts_in_time()) {
      constant_from = std::max(constant_from, last_change(part, times));
    }
  }
  setup.constant_from = std::max(setup.constant_from, constant_from);
  return constant_from;
}

std::vector<Vec3> points_in_liquid(const Case& setup) {
  // Odd, so that the grid holds the middles of the faces, where a sphere touches its box.
  constexpr int across = 7;
  constexpr std::size_t enough = 1000;
  std::vector<Vec3> points;
  for (const Inlet& inlet : setup.inlets) points.push_back(inlet.center);
  for (const Case::Fill& fill : setup.fills) {
    if (!fill.shape || points.size() > enough) continue;
    const Bounds box = fill.shape->bounds().intersection({setup.domain.min, setup.domain.max});
    if (box.isEmpty() || !box.sizes().allFinite()) continue;
    const std::size_t before = points.size();
    for (int i = 0; i < across * across * across; ++i) {
      const Eigen::Array3i cell(i % across, i / across % across, i / (across * across));
      const Vec3 point = box.min().array() + cell.cast<double>() / (across - 1) * box.sizes().array();
      if (fill.shape->distance(point) <= 1e-6 * setup.spacing) points.push_back(point);
    }
    if (points.size() == before) points.emplace_back(box.center());
  }
  return points;
}

std::string describe_point(const Vec3& point) {
  return fmt::format("({:.3g}, {:.3g}, {:.3g}) m", point.x(), point.y(), point.z());
}

std::string describe_sample(const Vec3& point, double time) {
  return fmt::format("at {} and t = {:.3g} s", describe_point(point), time);
}

}  // namespace isph
