#include <fmt/format.h>

#include <charconv>

#include "case/keys.hpp"
#include "case/node.hpp"
#include "core/characters.hpp"
#include "isph/core/spelling.hpp"

namespace isph {
namespace {

void set_place(Node& node, const Place& place) {
  node.place = node.key_place = place;
  for (Node& child : node.children) set_place(child, place);
}

Node parse_setting_value(std::string_view text, const Place& place) {
  if (text.find_first_not_of(' ') == std::string_view::npos) {
    throw Problem(place, "there is no value after the =; write null to remove a key");
  }
  Node value;
  try {
    std::vector<Problem> problems;
    value = parse_yaml(text, problems);
    if (!problems.empty()) throw Problem(problems.front());
  } catch (const Problem& problem) {
    throw Problem(place, problem.what());
  }
  // The shell has taken the quotes off a ? b : c, and YAML would see a key in it.
  if (value.kind == Node::Kind::map && !value.children.empty() &&
      value.children.front().key.find('?') != std::string::npos) {
    value = {Node::Kind::scalar, place, std::string(text)};
  }
  set_place(value, place);
  return value;
}

/// An index one past the end adds an entry.
Node& list_entry(Node& list, std::string_view step, const Place& place) {
  std::vector<std::string> names;
  for (Node& entry : list.children) {
    const Node* name = entry.find("name");
    if (name != nullptr && name->text == step) return entry;
    if (name != nullptr) names.push_back(name->text);
  }
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(step.data(), step.data() + step.size(), index);
  if (error != std::errc() || end != step.data() + step.size() || index > list.children.size()) {
    const std::optional<std::string> nearest = nearest_word(step, names);
    throw Problem(place, fmt::format("'{}' has no entry '{}'; it has {}, numbered from 0{}", list.key, step,
                                     list.children.size(),
                                     nearest ? fmt::format(", and the nearest name is '{}'", *nearest) : ""));
  }
  if (index == list.children.size()) list.children.push_back({Node::Kind::null, place});
  return list.children[index];
}

/// So that liquid.viscosity can be set in a case that says liquid: water.
void expand_shorthand(Node& node, std::string_view step) {
  for (const KeyGroup& group : key_groups()) {
    const auto key = std::ranges::find(group.keys, node.key, &KeyDescription::name);
    if (key == group.keys.end() || key->form.shorthand.empty()) continue;
    wrap_in_map(node, step == "angle" ? step : key->form.shorthand);
    return;
  }
}

Node& step_into(Node& parent, std::string_view step, const Place& place) {
  if (step.empty()) throw Problem(place, "the key has an empty part");
  if (parent.kind == Node::Kind::scalar) expand_shorthand(parent, step);
  if (parent.kind == Node::Kind::scalar) {
    throw Problem(place, fmt::format("'{}' is a single value, with no '{}' in it", parent.key, step));
  }
  if (parent.kind == Node::Kind::null)
    parent.kind = is_digit(step.front()) ? Node::Kind::list : Node::Kind::map;
  if (parent.kind == Node::Kind::list) return list_entry(parent, step, place);
  if (Node* entry = parent.find(step)) return *entry;
  return parent.children.emplace_back(Node{.place = place, .key = std::string(step), .key_place = place});
}

}  // namespace

void wrap_in_map(Node& node, std::string_view key) {
  Node entry = node;
  entry.key = key;
  node.kind = Node::Kind::map;
  node.text.clear();
  node.children = {std::move(entry)};
}

std::string text_of_key(const std::string& yaml, const std::string& key) {
  std::vector<Problem> problems;
  Node root = parse_yaml(yaml, problems);
  Node* node = &root;
  const std::string dotted = replace_all(replace_all(key, "[", "."), "]", "");
  std::string_view path = dotted;
  try {
    do {
      node = &step_into(*node, take_while(path, [](char c) { return c != '.'; }), {});
    } while (take(path, "."));
  } catch (const Problem&) {
    return "";
  }
  return node->text;
}

void apply_setting(Node& root, const std::string& setting) {
  constexpr int most_steps = 64;
  const Place place{.setting = std::make_shared<const std::string>(setting)};
  const std::size_t equals = setting.find('=');
  if (equals == std::string::npos) throw Problem(place, "expected KEY=VALUE, such as spacing=0.1mm");
  Node value = parse_setting_value(std::string_view(setting).substr(equals + 1), place);

  const std::string dotted = replace_all(replace_all(setting.substr(0, equals), "[", "."), "]", "");
  if (std::ranges::count(dotted, '.') > most_steps) throw Problem(place, "the key has too many parts");
  // On a copy, so that a setting that fails half way leaves no empty keys to be reported as well.
  Node changed = root;
  Node* parent = nullptr;
  Node* target = &changed;
  std::string_view path = dotted;
  do {
    parent = target;
    target = &step_into(*parent, take_while(path, [](char c) { return c != '.'; }), place);
  } while (take(path, "."));

  if (value.kind == Node::Kind::null) {
    if (target->kind == Node::Kind::null && target->place.setting != nullptr) {
      throw Problem(place, "the case has no such key to remove");
    }
    parent->children.erase(parent->children.begin() + (target - parent->children.data()));
  } else {
    value.key = target->key;
    value.key_place = target->key_place;
    *target = std::move(value);
  }
  root = std::move(changed);
}

}  // namespace isph
