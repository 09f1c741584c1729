// The structure of a case: maps, lists, words, and the list of problems.

#include "case/reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "case/absent_physics.hpp"
#include "core/characters.hpp"
#include "isph/core/errors.hpp"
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

/// The groups that have this key and are just inside or just outside `group`.
std::vector<std::string> neighbours_with_key(const KeyGroup& group, const std::string& name) {
  const auto opens = [](const KeyGroup& outer, const KeyGroup& inner) {
    return std::ranges::any_of(outer.all_keys(),
                               [&](const KeyDescription* key) { return key->form.group == inner.name; });
  };
  std::vector<std::string> places;
  for (const KeyGroup& other : key_groups()) {
    if (std::ranges::count(other.all_keys(), name, &KeyDescription::name) == 0) continue;
    if (!opens(group, other) && !opens(other, group)) continue;
    if (other.name == root_key().form.group) return {"at the top level"};
    places.push_back(other.name == "shape" ? "beside a shape" : fmt::format("in {}", other.title));
  }
  return places;
}

std::string explain_unknown_key(const Node& entry, const KeyGroup& group,
                                const std::vector<std::string>& names) {
  std::string_view rest = entry.key;
  // In braces, what follows a comma inside a value turns up as a key of its own.
  const bool split_off = entry.in_flow && entry.kind == Node::Kind::null;
  if (split_off && entry.key.find(')') == std::string::npos && !take_while(rest, is_digit).empty()) {
    return "write a decimal point, not a comma";
  }
  if (entry.key.find_first_of("()?") != std::string::npos)
    return "a formula with a comma or a colon needs quotes";
  if (entry.key.find(':') != std::string::npos) return "put a space after the colon";
  if (entry.key.starts_with('-')) return "put a space after the -";
  const std::string nearest = nearest_word(entry.key, names).value_or("");
  if (equal_ignoring_case(nearest, entry.key))
    return fmt::format("keys are in lower case: write '{}'", nearest);
  if (const std::optional<std::string_view> subject = absent_physics(entry.key))
    return fmt::format("isph does not simulate {}: see limits.md in the manual", *subject);
  const std::vector<std::string> places = neighbours_with_key(group, entry.key);
  const bool indented = entry.key_place.setting == nullptr && !entry.in_flow;
  return fmt::format("{}the nearest is '{}'. The keys here are {}",
                     places.empty() ? ""
                                    : fmt::format("it belongs {}{}. Otherwise ", fmt::join(places, " or "),
                                                  indented ? ", so check its indentation" : ""),
                     nearest, fmt::join(names, ", "));
}

void add_fallback(Node& map, const KeyDescription& description, const Key& key) {
  const std::string fallback = key.implied ? key.implied() : std::string(description.fallback);
  if (fallback.empty()) return;
  std::vector<Problem> none;
  Node& entry = map.children.emplace_back(parse_yaml(fallback, none));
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

std::string read_choice(Node& node, const std::vector<std::string>& choices) {
  const std::string written = replace_all(replace_all(node.text, "_", " "), "-", " ");
  for (const std::string& choice : choices) {
    if (equal_ignoring_case(written, choice)) return node.text = choice;
  }
  refuse_value(node, fmt::format("{}", fmt::join(choices, " or ")));
}

bool read_flag(Node& node) {
  const auto is = [&](std::string_view word) { return equal_ignoring_case(node.text, word); };
  if (is("yes") || is("on")) node.text = "true";
  if (is("no") || is("off")) node.text = "false";
  return read_choice(node, {"true", "false"}) == "true";
}

std::array<bool, 3> read_axes(Reader& in, Node& node) {
  if (node.kind != Node::Kind::list) refuse_value(node, "a list of axes, such as [x, y]");
  std::array<bool, 3> axes{};
  in.list(node, [&](Node& entry, int /*index*/) {
    axes.at(read_choice(entry, {"x", "y", "z"})[0] - 'x') = true;
  });
  return axes;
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

void Reader::finish() {
  for (const auto& work : std::exchange(later_, {})) attempt(work);
}

std::filesystem::path Reader::path(Node& node, std::string_view expected) const {
  namespace fs = std::filesystem;
  const fs::path written = read_text(node, expected);
  fs::path found = fs::path(file_).parent_path() / written;
  std::error_code error;
  // A shell completes the paths of --set from the working folder.
  if (node.place.setting != nullptr && !fs::exists(found, error) && fs::exists(written, error))
    found = written;
  found = fs::absolute(found, error);
  if (error) refuse_value(node, expected, error.message());
  if (fs::path plain = fs::weakly_canonical(found, error); !error) found = std::move(plain);
  node.text = found.string();
  return found;
}

std::string Reader::locate(const Place& place) const {
  if (place.setting != nullptr) return fmt::format("{} {}", option_names().set, *place.setting);
  return place.line > 0 ? fmt::format("{}:{}:{}", file_, place.line, place.column) : file_;
}

void Reader::map(Node& node, const std::vector<Key>& keys) {
  const ValueForm& form = node.description->form;
  const KeyGroup& group = key_group(form.group);
  const std::vector<const KeyDescription*> described = group.all_keys();
  std::vector<std::string> names;
  names.reserve(described.size());
  for (const KeyDescription* key : described) names.push_back(key->name);
  const auto is_handled = [&](const std::string& name) {
    return std::ranges::count(keys, name, &Key::name) == 1;
  };
  if (keys.size() != names.size() || !std::ranges::all_of(names, is_handled)) {
    throw std::logic_error(fmt::format("the reader and the table disagree on the keys of {}", group.name));
  }
  if (node.kind == Node::Kind::scalar && !form.shorthand.empty() &&
      node.text.find(':') == std::string::npos) {
    wrap_in_map(node, form.shorthand);
  }
  if (node.kind == Node::Kind::null) node.kind = Node::Kind::map;  // all of its keys may be commented out
  if (node.kind != Node::Kind::map) {
    const bool lacks_space = node.text.find(':') != std::string::npos;
    refuse_value(node, names.empty() ? "{}" : fmt::format("keys from {}", fmt::join(names, ", ")),
                 lacks_space ? "put a space after the colon" : "");
  }

  bool sound = true;
  std::set<std::string> misspelt;
  for (const Node& entry : node.children) {
    if (std::ranges::find(names, entry.key) != names.end()) continue;
    if (!sound && problems.size() > most_problems_shown) break;
    problems.emplace_back(entry.key_place,
                          with_path(node, fmt::format("unknown key '{}'; {}", entry.key,
                                                      explain_unknown_key(entry, group, names))));
    misspelt.insert(nearest_word(entry.key, names).value_or(""));
    sound = false;
  }
  for (const KeyDescription* description : described) {
    const Key& key = *std::ranges::find(keys, description->name, &Key::name);
    if (node.find(key.name) == nullptr) add_fallback(node, *description, key);
    if (Node* entry = node.find(key.name)) {
      entry->path = path_to(node, key.name);
      entry->description = description;
      sound = attempt([&] { key.read(*entry); }) && sound;
    } else if (description->need != KeyDescription::Need::optional && !misspelt.contains(key.name)) {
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
    entry.description = node.description;
    sound = attempt([&] { read(entry, index); }) && sound;
  }
  if (!sound) throw AlreadyReported();
}

}  // namespace isph
