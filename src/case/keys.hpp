// The one description of a case's keys. The reader follows it, and docs/keys.md and docs/case.schema.json are
// made from it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "case/expected.hpp"

namespace isph {

/// What may be written after a key.
struct ValueForm {
  enum class Kind { number, vector, flag, word, text, map, list, axes, parameters };

  Kind kind;
  /// Of a number, or of each of a vector's.
  Expected expected = expect::anything;
  /// The letters, out of xyzt, that its formulas may use.
  std::string_view variables = "";
  /// The choices of a word; for a number or a vector, the words that may stand in its place.
  std::vector<std::string> words = {};
  /// The keys of a map or of a list's entries; for a number or a word, those of a map that may stand in its
  /// place.
  std::string_view group = "";
  /// The key of that group whose value may be written in place of the map.
  std::string_view shorthand = "";
  /// Whether its formulas may use the temperature and the solutes' concentrations.
  bool takes_state = false;
};

struct KeyDescription {
  enum class Need { optional, required, required_unless_implied };

  std::string name;
  ValueForm form;
  /// Plain sentences, in which `code` is marked as in Markdown.
  std::string_view help;
  Need need = Need::optional;
  /// YAML that is put into the case, and read, if the key is missing.
  std::string_view fallback = "";
  /// In words, a default that depends on the rest of the case.
  std::string_view implied = "";
};

/// The keys of one kind of map, in the order in which they are read: each after those whose values it needs.
struct KeyGroup {
  std::string_view name;
  /// Where such a map is found, for people.
  std::string_view title;
  std::vector<KeyDescription> keys;
  /// Whether the keys of the group "shape" come after its own.
  bool holds_shape = false;

  [[nodiscard]] std::vector<const KeyDescription*> all_keys() const;
};

const std::vector<KeyGroup>& key_groups();
const KeyGroup& key_group(std::string_view name);
/// Describes the whole file.
const KeyDescription& root_key();

struct NamedLiquid {
  std::string_view name;
  std::string_view state;
  std::string_view density;
  std::string_view viscosity;
  std::string_view surface_tension;
  std::string_view source;
  std::string_view conductivity = "";
  std::string_view specific_heat = "";
  // These are empty for a liquid that hardly evaporates.
  std::string_view latent_heat = "";
  std::string_view vapour_diffusivity = "";
  /// A formula in T.
  std::string_view saturation = "";
};

const std::vector<NamedLiquid>& named_liquids();

}  // namespace isph
