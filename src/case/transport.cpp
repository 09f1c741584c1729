#include "case/transport.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "case/sampling.hpp"
#include "case/symmetry.hpp"

namespace isph {
namespace {

constexpr int times_for_range = 1024;

void note_signals(const Formula& formula, Case& setup) {
  for (const Formula& part : formula.parts_in_time()) {
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    for (const double time : times_to_inspect({part}, setup.time.end, times_for_range)) {
      least = std::min(least, part({.t = time}));
      most = std::max(most, part({.t = time}));
    }
    if (most > least)
      setup.transport.signals.emplace_back([=](double time) { return part({.t = time}) / (most - least); });
  }
}

LocalState state_at_start(const Vec3& point, const Case& setup) {
  const Transport& transport = setup.transport;
  LocalState state = transport.initial_state(point);
  if (!transport.has_heat() && transport.evaporation && transport.evaporation->vapour)
    state[0] = transport.evaporation->vapour->temperature;
  return state;
}

void check_law(const Node& node, const Formula& formula, const OfState& law, Case& setup) {
  watch_changes(node, {formula}, setup);
  note_signals(formula, setup);
  const Expected& expected = node.description->form.expected;
  const std::vector<Vec3> points = points_in_liquid(setup);
  double least = HUGE_VAL;
  double most = -HUGE_VAL;
  for (const double time : times_to_inspect({formula}, setup.time.end, 16)) {
    for (const Vec3& point : points) {
      const double value = law(point, time, state_at_start(point, setup));
      // The liquid will be in another state by then, and the run checks that.
      if (time > 0 && !formula.measurements().empty()) break;
      if (!(value >= expected.low && value <= expected.high)) {
        refuse(node, fmt::format("it is {:g} {}, expected {}", value, describe_sample(point, time),
                                 expected.in_words()));
      }
      least = std::min(least, value);
      most = std::max(most, value);
    }
  }
  if (points.empty() || !(formula.uses("x") || formula.uses("y") || formula.uses("z"))) return;
  const Case::Pattern pattern{node.path,
                              [law, state = state_at_start(points.front(), setup)](
                                  const Vec3& point, double time) { return law(point, time, state); },
                              most - least + 1e-6 * std::abs(most)};
  require_mirrored(node, pattern, times_to_inspect({formula}, setup.time.end, 16), setup);
  setup.patterns.push_back(pattern);
}

}  // namespace

void announce_state(Reader& in, const Node& root) {
  std::vector<std::string> names{root.find("heat") != nullptr ? "T" : ""};
  if (const Node* solutes = root.find("solutes")) {
    for (const Node& solute : solutes->children) {
      if (const Node* name = solute.find("name"); name != nullptr && std::ssize(names) <= most_solutes)
        names.push_back(name->text);
    }
  }
  in.state_names = names;
  in.reserves_thermal_names = std::ranges::any_of(std::array{"heat", "solutes", "evaporation", "surfactant"},
                                                  [&](const char* key) { return root.find(key) != nullptr; });
}

const NamedLiquid& liquid_named_in(const Case& setup) {
  static const NamedLiquid none{};
  const auto named = std::ranges::find(named_liquids(), setup.liquid.name, &NamedLiquid::name);
  return named == named_liquids().end() ? none : *named;
}

OfState read_law(Reader& in, const Node& node, Case& setup) {
  const Formula formula = in.formula(node);
  std::vector<std::ptrdiff_t> slots;
  for (const std::string& name : formula.measurements())
    slots.push_back(std::ranges::find(in.state_names, name) - in.state_names.begin());
  OfState law = [formula, slots](const Vec3& point, double time, const LocalState& state) {
    LocalState named{};
    std::ranges::transform(slots, named.begin(), [&](std::ptrdiff_t slot) { return state[slot]; });
    return formula({point.x(), point.y(), point.z(), time, named});
  };
  if (formula.is_constant()) return law;
  in.later([&in, node, formula, law, &setup] {
    if (in.problems.empty()) check_law(node, formula, law, setup);
  });
  return law;
}

OfPlaceAndTime read_pattern(Reader& in, const Node& node, Case& setup) {
  return [law = read_law(in, node, setup)](const Vec3& point, double time) { return law(point, time, {}); };
}

double greatest_at_start(const OfState& law, const Case& setup) {
  std::vector<Vec3> points = points_in_liquid(setup);
  if (points.empty()) points.emplace_back(Vec3::Zero().cwiseMax(setup.domain.min).cwiseMin(setup.domain.max));
  double greatest = 0;
  for (const Vec3& point : points) greatest = std::max(greatest, law(point, 0, state_at_start(point, setup)));
  return greatest;
}

}  // namespace isph
