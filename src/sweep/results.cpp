#include "sweep/results.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include "isph/core/errors.hpp"
#include "isph/core/formula.hpp"
#include "isph/storage/tables.hpp"

namespace isph {
namespace {

bool is_plain_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size() && std::isfinite(value);
}

/// Members need not have the same measurements, since a varied key may add or rename a wall.
std::vector<std::string> measurement_names(const std::vector<Member>& members) {
  std::vector<std::string> names;
  for (const Member& member : members) {
    for (const Measurement& measurement : member.outcome.measurements) {
      if (std::ranges::find(names, measurement.name) == names.end()) names.push_back(measurement.name);
    }
  }
  return names;
}

std::string number_cell(std::optional<double> value) { return value ? fmt::format(",{}", *value) : ","; }

std::optional<Quantity> as_quantity(const std::string& text) {
  try {
    const Formula formula(text);
    if (std::isfinite(formula.value())) return Quantity{formula.value(), formula.dimension()};
  } catch (const InputError&) {
    return std::nullopt;  // a word, a list or a formula of the parameters
  }
  return std::nullopt;
}

}  // namespace

std::string sweep_csv(const Variations& variations, const std::vector<Member>& members) {
  const std::vector<std::string> names = measurement_names(members);
  const auto heading = [&](const std::string& name) {
    return ',' + csv_field(std::ranges::count(variations.keys, name) > 0 ? "final." + name : name);
  };
  std::string text = "index,status";
  for (const std::string& key : variations.keys) text += ',' + csv_field(key);
  text += heading("time");
  for (const std::string& name : names) text += heading(name);
  text += '\n';
  for (const Member& member : members) {
    text += fmt::format("{},{}", member.index, member.outcome.status);
    for (const std::string& value : variations.rows[member.index]) {
      text += ',' + (is_plain_number(value) ? value : csv_field(value));
    }
    text += number_cell(member.outcome.time);
    const Measurements& measurements = member.outcome.measurements;
    for (const std::string& name : names) {
      const auto found = std::ranges::find(measurements, name, &Measurement::name);
      text += number_cell(found == measurements.end() ? std::nullopt : found->value);
    }
    text += '\n';
  }
  return text;
}

std::string sweep_json(const std::string& case_name, const Variations& variations,
                       const std::vector<Member>& members) {
  using Json = nlohmann::ordered_json;
  const auto or_null = [](std::optional<double> value) { return value ? Json(*value) : Json(); };
  Json json = {{"kind", "isph sweep"}, {"format_version", 1}, {"case", case_name}};
  for (const std::string& key : variations.keys) json["keys"].push_back({{"name", key}, {"unit", nullptr}});
  std::map<std::string, std::optional<Quantity>> quantities;  // most values come many times
  for (const Member& member : members) {
    Json entry = {
        {"index", member.index}, {"folder", member_name(member.index)}, {"status", member.outcome.status}};
    for (std::size_t key = 0; key < variations.keys.size(); ++key) {
      const std::string& text = variations.rows[member.index][key];
      if (!quantities.contains(text)) quantities[text] = as_quantity(text);
      const std::optional<Quantity>& quantity = quantities[text];
      entry["values"][variations.keys[key]] = text;
      entry["si"][variations.keys[key]] = quantity ? Json(quantity->value) : Json();
      const std::string unit = quantity && quantity->dimension ? si_unit(*quantity->dimension) : "";
      if (!unit.empty()) json["keys"][key]["unit"] = unit;
    }
    entry["time"] = or_null(member.outcome.time);
    entry["measurements"] = Json::object();
    for (const Measurement& measurement : member.outcome.measurements) {
      entry["measurements"][measurement.name] = or_null(measurement.value);
    }
    json["members"].push_back(std::move(entry));
  }
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace isph
