// The table of keys as Markdown.

#include "isph/case/reference.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "case/keys.hpp"
#include "core/characters.hpp"

namespace isph {
namespace {

/// As the sites that show Markdown name a heading's anchor.
std::string link_to(std::string_view group, std::string_view text) {
  std::string anchor;
  for (const char c : key_group(group).title) {
    if (c == ' ') anchor += '-';
    if (is_letter(c)) anchor += to_lower(c);
  }
  return fmt::format("[{}](#{})", text, anchor);
}

/// The keys of any other group stand beneath the key that opens it.
bool has_section(std::string_view group) {
  const std::string_view root = root_key().form.group;
  return group == root || group == "shape" ||
         std::ranges::any_of(key_group(root).keys,
                             [&](const KeyDescription& key) { return key.form.group == group; });
}

std::string keys_in_words(std::string_view group) {
  return has_section(group) ? link_to(group, "keys") : "keys";
}

std::string in_words(const ValueForm& form) {
  using Kind = ValueForm::Kind;
  std::string text;
  switch (form.kind) {
    case Kind::flag:
      return "`true` or `false`";
    case Kind::word:
      return fmt::format("`{}`{}", fmt::join(form.words, "`, `"),
                         form.group.empty() ? "" : ", or " + keys_in_words(form.group));
    case Kind::text:
      return "text";
    case Kind::axes:
      return "a list of axes, such as `[y, z]`";
    case Kind::parameters:
      return "names with values";
    case Kind::list:
      return has_section(form.group) ? "a " + link_to(form.group, "list") : "a list, with keys in each entry";
    case Kind::map:
      return keys_in_words(form.group) +
             (form.shorthand.empty() ? "" : fmt::format(", or its `{}` alone", form.shorthand));
    case Kind::vector:
      text = "`[x, y, z]`, each ";
      break;
    case Kind::number:
      break;
  }
  text += form.expected.like("").in_words();
  if (!form.variables.empty()) text += fmt::format(", or a formula in {}", fmt::join(form.variables, ", "));
  if (form.takes_state)
    text += form.variables.empty() ? ", or a formula in T and solutes" : ", T and solutes";
  for (const std::string& word : form.words) text += fmt::format(", or `{}`", word);
  return form.group.empty() ? text : fmt::format("{}, or {}", text, keys_in_words(form.group));
}

std::string default_in_words(const KeyDescription& key) {
  if (key.need == KeyDescription::Need::required) return "required";
  return key.fallback.empty() || key.fallback == "{}" ? std::string(key.implied)
                                                      : fmt::format("`{}`", key.fallback);
}

std::string rows_of(const KeyGroup& group, const std::string& path) {
  std::string rows;
  for (const KeyDescription& key : group.keys) {
    rows += fmt::format("| `{}{}` | {} | {} | {} |\n", path, key.name, in_words(key.form),
                        default_in_words(key), key.help);
    if (!key.form.group.empty() && !has_section(key.form.group))
      rows += rows_of(key_group(key.form.group), fmt::format("{}{}.", path, key.name));
  }
  return rows;
}

}  // namespace

std::string key_reference() {
  std::string page = R"(# Keys of a case file

<!-- Written by `isph schema --markdown`. To change it, edit src/case/keys.cpp. -->

[The case file](case-file.md) explains how the keys work together, and gives the units and formulas. Any number may
be a formula of the `parameters`. A key with nothing under Default may be left out. `a.b` is the key `b` within `a`.
)";
  for (const KeyGroup& group : key_groups()) {
    if (!has_section(group.name)) continue;
    page += fmt::format("\n## {}\n\n", group.title);
    if (group.holds_shape)
      page += fmt::format("Each entry is {} with these keys beside it.\n\n", link_to("shape", "a shape"));
    page += "| Key | Value | Default | Meaning |\n| --- | --- | --- | --- |\n";
    page += rows_of(group, "");
  }
  page +=
      "\n## Named liquids\n\n| Name | State | Density | Viscosity | Surface tension | Source |\n| --- | --- "
      "| --- | --- | --- | --- |\n";
  for (const NamedLiquid& liquid : named_liquids()) {
    page += fmt::format("| `{}` | {} | {} | {} | {} | {} |\n", liquid.name, liquid.state, liquid.density,
                        liquid.viscosity, liquid.surface_tension, liquid.source);
  }
  page += R"(
They also supply these keys of `heat` and `evaporation.diffusion`. The saturation is Antoine's law with the coefficients of
Perry's Chemical Engineers' Handbook (6th edition), for an ideal gas; ethanol's diffusivity is that book's, brought to 20 °C.
The rest are the usual handbook values for the same state. All are taken at second hand.

| Name | Conductivity | Specific heat | Latent heat | Vapour's diffusivity | Saturation, in kg/m^3 |
| --- | --- | --- | --- | --- | --- |
)";
  for (const NamedLiquid& liquid : named_liquids()) {
    page += fmt::format("| `{}` | {} | {} | {} | {} | {} |\n", liquid.name, liquid.conductivity,
                        liquid.specific_heat, liquid.latent_heat, liquid.vapour_diffusivity,
                        liquid.saturation.empty() ? "" : fmt::format("`{}`", liquid.saturation));
  }
  return page;
}

}  // namespace isph
