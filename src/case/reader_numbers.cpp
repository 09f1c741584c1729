// The numbers of a case: parameters, formulas and vectors.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/reader.hpp"
#include "case/sampling.hpp"
#include "core/characters.hpp"
#include "isph/core/curve.hpp"
#include "isph/core/errors.hpp"
#include "isph/core/spelling.hpp"

namespace isph {
namespace {

constexpr std::string_view needs_quotes = "a formula with a comma or a colon needs quotes";
constexpr std::size_t most_parameters = 1000;

void check_dimension(const Node& node, const Formula& formula, const Expected& expected) {
  const std::optional<UnitDimension> found = formula.dimension();
  // atand(a / b) has no unit, and is an angle all the same.
  const bool plain_angle = found == UnitDimension{} && expected.dimension == expect::angle.dimension;
  if (found && expected.dimension && found != expected.dimension && !plain_angle) {
    refuse_value(node, expected.in_words(), "it is " + describe(*found));
  }
  if (!found && expected.dimension == expect::temperature.dimension && formula.is_constant() &&
      formula.constants().size() == 1)
    refuse_value(node, expected.in_words(), "it needs its unit");
}

void check_constant(const Node& node, const Formula& formula, const Expected& expected) {
  const double value = formula.value();
  if (!std::isfinite(value)) refuse_value(node, expected.in_words(), "its value is not finite");
  if (value < expected.low || value > expected.high) {
    const bool extreme = std::abs(value) > Expected::largest || (value > 0 && value < 1 / Expected::largest);
    const bool computed = node.text.find_first_not_of("-.0123456789") != std::string::npos;
    refuse_value(node, expected.in_words(),
                 extreme ? "sizes are limited to between 1e-30 and 1e30"
                         : (computed ? fmt::format("its value is {:g}", value) : ""));
  }
}

void check_parameter_name(const Node& entry) {
  std::string_view rest = entry.key;
  if (take_name(rest).empty() || !rest.empty()) {
    throw Problem(entry.key_place, fmt::format("parameters: '{}' is not a name: use a letter, then letters, "
                                               "digits and _. If it is part of a value, {}, and a number a "
                                               "decimal point",
                                               entry.key, needs_quotes));
  }
  if (Formula::is_reserved(entry.key)) {
    throw Problem(
        entry.key_place,
        fmt::format("parameters: '{}' already has a meaning in formulas; choose another name", entry.key));
  }
}

}  // namespace

std::string Expected::in_words() const {
  std::string text = dimension ? describe(*dimension) : "a number";
  if (high < largest) return text + fmt::format(" from {:.9g} to {:.9g}", low, high);
  if (low >= 0) text += low > 0 ? " above zero" : " of zero or more";
  return example.empty() ? text : fmt::format("{}, such as {}", text, example);
}

bool is_cut_formula(const Node& node) {
  if (node.kind == Node::Kind::map) {
    return !node.children.empty() && node.children.front().key.find('?') != std::string::npos;
  }
  return node.in_flow && std::ranges::count(node.text, '(') != std::ranges::count(node.text, ')');
}

void Reader::read_parameters(Node& node) {
  if (node.kind == Node::Kind::null) node.kind = Node::Kind::map;
  if (node.kind != Node::Kind::map) refuse_value(node, "names with values, such as gap: 1 mm");
  if (node.children.size() > most_parameters) refuse(node, fmt::format("there are over {}", most_parameters));
  for (Node& entry : node.children) {
    entry.path = "parameters." + entry.key;
    entry.description = node.description;
    const auto check_name = [&] {
      check_parameter_name(entry);
      if (is_parameter(entry.key)) refuse(entry, "a table has this name");
      if (reserves_thermal_names && (entry.key == "T" || is_thermal_unit(entry.key)))
        refuse(entry,
               "beside heat, solutes, evaporation or surfactant this is the temperature or a unit; choose "
               "another name");
    };
    if (!attempt(check_name)) continue;
    Quantity quantity{1};
    const bool sound = attempt([&] {
      const Formula value = formula(entry);
      quantity = {value.value(), value.dimension()};
      if (has_unit_of_angle(value, 0)) angular_parameters_.insert(entry.key);
    });
    if (!sound) failed_parameters_.insert(entry.key);
    parameters_.emplace(entry.key, quantity);
  }
}

void Reader::add_table(const Node& name, const std::shared_ptr<const Curve>& curve) {
  std::string_view rest = name.text;
  if (take_name(rest).empty() || !rest.empty())
    refuse_value(name, "a name: a letter, then letters, digits and _");
  if (Formula::is_reserved(name.text) || is_parameter(name.text))
    refuse(name, fmt::format("'{}' already has a meaning in formulas; choose another name", name.text));
  if (!curve) failed_parameters_.insert(name.text);
  parameters_[name.text] = {1, curve ? curve->value_dimension : std::nullopt,
                            curve ? curve : std::make_shared<Curve>(Curve{.arguments = {0}, .values = {1}})};
}

bool Reader::has_unit_of_angle(const Formula& formula, double end) const {
  const Formula doubled = formula.with_angles_doubled(angular_parameters_);
  return std::ranges::none_of(times_to_inspect({formula}, end, 256), [&](double time) {
    return std::abs(doubled({.t = time}) - 2 * formula({.t = time})) > 1e-9 * std::abs(formula({.t = time}));
  });
}

void Reader::check_added_parameters(const Node& node) {
  const std::vector<std::string> used(used_parameters_.begin(), used_parameters_.end());
  for (const Node& entry : node.children) {
    if (entry.key_place.setting == nullptr || used_parameters_.contains(entry.key)) continue;
    const std::optional<std::string> nearest = nearest_word(entry.key, used);
    problems.emplace_back(entry.key_place,
                          fmt::format("the case has no parameter '{}'{}", entry.key,
                                      nearest ? fmt::format("; the nearest is '{}'", *nearest) : ""));
  }
}

void Reader::note_parameters(const Formula& formula) {
  for (const auto& parameter : parameters_) {
    if (!formula.uses(parameter.first)) continue;
    if (failed_parameters_.contains(parameter.first)) throw AlreadyReported();
    used_parameters_.insert(parameter.first);
  }
}

Formula Reader::formula_of_measurements(const Node& node, const std::vector<std::string>& owners) {
  constexpr std::string_view expected = "a condition, such as max_speed < 1 mm/s && t > 10 ms";
  if (is_cut_formula(node)) refuse_value(node, expected, needs_quotes);
  try {
    Formula parsed = Formula::of_measurements(read_text(node, expected), parameters_, owners);
    note_parameters(parsed);
    const std::vector<double> values(parsed.measurements().size(), std::numbers::phi);
    const double value = parsed({.t = std::numbers::e, .measurements = values});
    if (parsed.is_constant() || (value != 0 && value != 1)) refuse_value(node, expected);
    return parsed;
  } catch (const InputError& error) {
    refuse_value(node, expected, error.what());
  }
}

Formula Reader::formula(const Node& node) {
  const Expected& expected = node.description->form.expected;
  if (is_cut_formula(node)) refuse_value(node, expected.in_words(), needs_quotes);
  if (node.kind != Node::Kind::scalar) refuse_value(node, expected.in_words());
  try {
    const ValueForm& form = node.description->form;
    Formula parsed(node.text, parameters_, form.variables,
                   form.takes_state ? state_names : std::vector<std::string>());
    note_parameters(parsed);
    check_dimension(node, parsed, expected);
    if (parsed.is_constant()) check_constant(node, parsed, expected);
    return parsed;
  } catch (const InputError& error) {
    refuse_value(node, expected.in_words(), error.what());
  }
}

std::vector<Formula> Reader::formulas3(Node& node) {
  if (node.kind != Node::Kind::list || node.children.size() != 3) {
    std::string_view reason;
    if (node.kind == Node::Kind::list && node.children.size() > 3)
      reason = "is a decimal point written as a comma?";
    if (std::ranges::any_of(node.children, is_cut_formula)) reason = needs_quotes;
    refuse_value(node, "three values, as in [x, y, z]", reason);
  }
  std::vector<Formula> components;
  list(node, [&](Node& entry, int /*index*/) { components.push_back(formula(entry)); });
  return components;
}

Vec3 Reader::vector(Node& node) {
  const std::vector<Formula> components = formulas3(node);
  return {components[0].value(), components[1].value(), components[2].value()};
}

Vec3 Reader::direction(Node& node) {
  const Vec3 value = vector(node);
  if (value.norm() < 1 / Expected::largest) refuse(node, "found a zero vector, expected a direction");
  return value.normalized();
}

}  // namespace isph
