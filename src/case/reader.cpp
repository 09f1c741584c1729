// The structure of a case: maps, lists, words, and the list of problems.

#include "case/reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/characters.hpp"
#include "isph/core/spelling.hpp"

namespace isph {
namespace {

std::string describe_found(const Node& node) {
  constexpr std::size_t shown = 70;
  if (node.kind == Node::Kind::null) return "nothing";
  if (node.kind == Node::Kind::list) return fmt::format("a list of {}", node.children.size());
  if (node.kind == Node::Kind::map) {
    return node.children.empty() ? "{}" : fmt::format("the key '{}'", node.children.front().key);
  }
  const std::string text = replace_all(node.text, "\n", " ");
  std::size_t cut = std::min(shown, text.size());
  while (cut < text.size() && (text[cut] & 0xc0) == 0x80) ++cut;  // not through a character
  return fmt::format("'{}{}'", text.substr(0, cut), cut < text.size() ? "..." : "");
}

std::string with_path(const Node& node, const std::string& message) {
  return node.path.empty() ? message : fmt::format("{}: {}", node.path, message);
}

std::string path_to(const Node& parent, std::string_view step) {
  return parent.path.empty() ? std::string(step) : fmt::format("{}.{}", parent.path, step);
}

/// In braces, what follows a comma inside a value turns up as a key of its own.
std::string explain_unknown_key(const Node& entry, const std::vector<std::string>& names) {
  std::string_view rest = entry.key;
  const bool split_off = entry.in_flow && entry.kind == Node::Kind::null;
  if (split_off && entry.key.find(')') == std::string::npos && !take_while(rest, is_digit).empty()) {
    return "write a decimal point, not a comma";
  }
  if (entry.key.find_first_of("()?") != std::string::npos)
    return "a formula with a comma or a colon needs quotes";
  if (entry.key.find(':') != std::string::npos) return "put a space after the colon";
  return fmt::format("the nearest is '{}'. The keys here are {}", nearest_word(entry.key, names).value_or(""),
                     fmt::join(names, ", "));
}

void add_fallback(Node& map, const Key& key) {
  std::vector<Problem> none;
  Node& entry = map.children.emplace_back(parse_yaml(key.fallback, none));
  entry.key = key.name;
  entry.place = entry.key_place = map.place;
}

}  // namespace

void refuse(const Node& node, const std::string& message) {
  throw Problem(node.place, with_path(node, message));
}

void refuse_value(const Node& node, std::string_view expected, std::string_view reason) {
  refuse(node, fmt::format("found {}, expected {}{}{}", describe_found(node), expected,
                           reason.empty() ? "" : ": ", reason));
}

std::string read_text(const Node& node, std::string_view expected) {
  if (node.kind != Node::Kind::scalar || node.text.empty()) refuse_value(node, expected);
  return node.text;
}

std::string read_choice(const Node& node, const std::vector<std::string>& choices) {
  if (node.kind != Node::Kind::scalar || std::ranges::find(choices, node.text) == choices.end()) {
    refuse_value(node, fmt::format("{}", fmt::join(choices, " or ")));
  }
  return node.text;
}

bool read_flag(const Node& node) {
  for (const char* word : {"true", "True", "TRUE", "yes", "Yes", "on"}) {
    if (node.text == word) return true;
  }
  for (const char* word : {"false", "False", "FALSE", "no", "No", "off"}) {
    if (node.text == word) return false;
  }
  refuse_value(node, "true or false");
}

bool Reader::attempt(const std::function<void()>& work) {
  try {
    work();
    return true;
  } catch (const Problem& problem) {
    problems.push_back(problem);
    return false;
  } catch (const AlreadyReported&) {
    return false;
  }
}

std::string Reader::locate(const Place& place) const {
  if (!place.setting.empty()) return "--set " + place.setting;
  return place.line > 0 ? fmt::format("{}:{}:{}", file_, place.line, place.column) : file_;
}

void Reader::map(Node& node, const std::vector<Key>& keys) {
  std::vector<std::string> names;
  names.reserve(keys.size());
  for (const Key& key : keys) names.push_back(key.name);
  if (node.kind == Node::Kind::null) node.kind = Node::Kind::map;  // all of its keys may be commented out
  if (node.kind != Node::Kind::map) {
    const bool lacks_space = node.text.find(':') != std::string::npos;
    refuse_value(node, fmt::format("keys from {}", fmt::join(names, ", ")),
                 lacks_space ? "put a space after the colon" : "");
  }

  bool sound = true;
  std::set<std::string> misspelt;
  for (const Node& entry : node.children) {
    if (std::ranges::find(names, entry.key) != names.end()) continue;
    problems.emplace_back(entry.key_place, with_path(node, fmt::format("unknown key '{}'; {}", entry.key,
                                                                       explain_unknown_key(entry, names))));
    misspelt.insert(nearest_word(entry.key, names).value_or(""));
    sound = false;
  }
  for (const Key& key : keys) {
    if (node.find(key.name) == nullptr && !key.fallback.empty()) add_fallback(node, key);
    if (Node* entry = node.find(key.name)) {
      entry->path = path_to(node, key.name);
      sound = attempt([&] { key.read(*entry); }) && sound;
    } else if (key.need == Key::Need::required && !misspelt.contains(key.name)) {
      problems.emplace_back(node.place, with_path(node, fmt::format("the key '{}' is missing", key.name)));
      sound = false;
    }
  }
  if (!sound) throw AlreadyReported();
}

void Reader::list(Node& node, const std::function<void(Node& entry, int index)>& read) {
  if (node.kind == Node::Kind::null) node.kind = Node::Kind::list;
  if (node.kind != Node::Kind::list) {
    refuse_value(node, "a list", node.kind == Node::Kind::map ? "begin each entry with '- '" : "");
  }
  bool sound = true;
  for (int index = 0; index < std::ssize(node.children); ++index) {
    Node& entry = node.children[index];
    const Node* name = entry.find("name");
    entry.path = path_to(node, name != nullptr && !name->text.empty() ? name->text : std::to_string(index));
    sound = attempt([&] { read(entry, index); }) && sound;
  }
  if (!sound) throw AlreadyReported();
}

}  // namespace isph
