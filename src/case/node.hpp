#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace isph {

struct KeyDescription;

/// Where a piece of the case was written.
struct Place {
  /// From 1; 0 if it has no line.
  int line = 0;
  int column = 0;
  /// The KEY=VALUE of the --set that gave it, if one did. All of its values share it.
  std::shared_ptr<const std::string> setting = {};
};

/// Something wrong with a case.
struct Problem : std::runtime_error {
  Problem(Place where, const std::string& message) : std::runtime_error(message), place(std::move(where)) {}
  Place place;
};

/// A YAML value with aliases and merge keys expanded. Scalars stay text.
struct Node {
  enum class Kind { null, scalar, list, map };

  Kind kind = Kind::null;
  Place place = {};
  std::string text = {};
  /// The entries of a list or a map, in order.
  std::vector<Node> children = {};
  /// Set on the entries of a map.
  std::string key = {};
  Place key_place = {};
  /// Written between brackets or braces, where a comma ends a value.
  bool in_flow = false;
  /// The dotted path to it, as --set takes it. The reader sets it on its way down.
  std::string path = {};
  /// The reader sets this too. The entries of a list have the list's.
  const KeyDescription* description = nullptr;

  /// The entry of a map, or null.
  Node* find(std::string_view name) {
    for (Node& child : children) {
      if (kind == Kind::map && child.key == name) return &child;
    }
    return nullptr;
  }
  [[nodiscard]] const Node* find(std::string_view name) const { return const_cast<Node&>(*this).find(name); }
};

/// Turns a single value into a map that holds it under `key`.
void wrap_in_map(Node& node, std::string_view key);

/// Reads one YAML document. Adds to `problems` those after which it can go on, and throws the others.
Node parse_yaml(std::string_view text, std::vector<Problem>& problems);

std::string write_yaml(const Node& root);

/// The single value that a case has at a dotted key, as it is written. Empty if it has none there.
std::string text_of_key(const std::string& yaml, const std::string& key);

/// Applies one KEY=VALUE of --set. The value `null` removes the key. Throws Problem.
void apply_setting(Node& root, const std::string& setting);

}  // namespace isph
