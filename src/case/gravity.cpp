#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/sections.hpp"
#include "isph/core/errors.hpp"

namespace isph {
namespace {

/// Times from 0 to `end`, in order, at which to look for change: an uneven grid, which no oscillation can
/// keep step with, and the neighbourhoods of the formulas' own numbers and their sums, where a pulse too
/// short for the grid would begin.
std::vector<double> times_to_inspect(const std::vector<Formula>& components, double end) {
  constexpr int grid = 1 << 16;
  constexpr std::size_t most_summed = 100;
  std::vector<double> times{0, end};
  for (int i = 0; i < grid; ++i) times.push_back(end * (i + std::fmod(i * std::numbers::phi, 1.0)) / grid);
  for (const Formula& component : components) {
    const std::vector<double> constants = component.constants();
    for (const double a : constants) {
      times.insert(times.end(), {a * (1 - 1e-12), a, a * (1 + 1e-12)});
      if (constants.size() > most_summed) continue;
      for (const double b : constants) times.insert(times.end(), {a + b / 2, a - b / 2});
    }
  }
  std::erase_if(times, [&](double time) { return time < 0 || time > end; });
  std::ranges::sort(times);
  return times;
}

}  // namespace

void read_gravity(Reader& in, Node& node, Case& setup) {
  const std::vector<Formula> components = in.formulas3(node, expect::acceleration, "t");
  const auto at = [components](double time) {
    Vec3 value(components[0]({.t = time}), components[1]({.t = time}), components[2]({.t = time}));
    if (!value.allFinite()) throw SolverError(fmt::format("gravity is not finite at t = {:g} s", time));
    return value;
  };
  setup.gravity.at = at;
  if (std::ranges::all_of(components, &Formula::is_constant)) return;

  try {
    Vec3 previous = at(0);
    for (const double time : times_to_inspect(components, setup.time.end)) {
      const Vec3 value = at(time);
      if (value != previous) setup.gravity.constant_from = time;
      previous = value;
    }
  } catch (const SolverError& error) {
    refuse(node, error.what());
  }
}

}  // namespace isph
