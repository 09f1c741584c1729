// Builds the tree from yaml-cpp's events. Its own tree would hide repeated keys, leave merge keys as they
// are and allow aliases that never end.

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <map>
#include <sstream>

#include "case/node.hpp"
#include "case/source_text.hpp"
#include "core/characters.hpp"

namespace isph {
namespace {

constexpr std::size_t deepest_nesting = 64;
/// Counting each use of an alias anew.
constexpr std::size_t most_values = 200'000;

/// Long text counts for more, since each alias copies it.
std::size_t count_values(const Node& node) {
  std::size_t count = 1 + (node.text.size() + node.key.size()) / 100;
  for (const Node& child : node.children) count += count_values(child);
  return count;
}

std::size_t depth_of(const Node& node) {
  std::size_t depth = 0;
  for (const Node& child : node.children) depth = std::max(depth, 1 + depth_of(child));
  return depth;
}

/// Whether the quote at this place ends before the next line that begins with a key.
bool is_quote_closed(const SourceText& source, int index, std::size_t start) {
  const char quote = source.line(index)[start];
  std::string_view rest = source.line(index).substr(start + 1);
  while (rest.find(quote) == std::string_view::npos) {
    if (++index >= source.line_count()) return false;
    std::string_view line = rest = source.line(index);
    take_while(line, [](char c) { return c == ' ' || c == '-'; });
    if (!take_name(line).empty() && (line == ":" || line.starts_with(": "))) return false;
  }
  return true;
}

class TreeBuilder final : public YAML::EventHandler {
 public:
  TreeBuilder(const SourceText& source, std::vector<Problem>& problems)
      : source_(source), problems_(problems) {}

  Node root;

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    add({Node::Kind::null, place(mark)}, anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto target = anchors_.find(anchor);
    if (target == anchors_.end()) throw Problem(place(mark), "this alias is inside the value that it names");
    spend(count_values(target->second), place(mark));
    check_depth(depth_of(target->second), place(mark));
    add(target->second, YAML::NullAnchor);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    if (tag == "!") check_quotes(mark);
    add({Node::Kind::scalar, place(mark), value}, anchor);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value style) override {
    begin({Node::Kind::list, place(mark)}, anchor, style);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value style) override {
    begin({Node::Kind::map, place(mark)}, anchor, style);
  }
  void OnSequenceEnd() override { end(); }
  void OnMapEnd() override { end(); }

 private:
  struct Open {
    Node node;
    YAML::anchor_t anchor;
    bool flow;
  };

  Place place(const YAML::Mark& mark) const { return source_.place(mark.line, mark.column); }

  void spend(std::size_t count, const Place& where) {
    values_ += count;
    if (values_ > most_values) {
      throw Problem(where, fmt::format("with its aliases expanded the case has over {} values", most_values));
    }
  }

  void check_depth(std::size_t added, const Place& where) const {
    if (open_.size() + added > deepest_nesting) {
      throw Problem(where, fmt::format("the case is nested more than {} deep", deepest_nesting));
    }
  }

  /// YAML lets a quote run on over lines, which turns a forgotten one into lost keys.
  void check_quotes(const YAML::Mark& mark) const {
    const std::string_view line = source_.line(mark.line);
    const std::size_t start = line.find_first_of("\"'|>", mark.column);
    if (start == std::string_view::npos || line[start] == '|' || line[start] == '>') return;
    if (!is_quote_closed(source_, mark.line, start)) throw Problem(place(mark), "this quote is not closed");
  }

  void begin(Node node, YAML::anchor_t anchor, YAML::EmitterStyle::value style) {
    check_depth(1, node.place);
    const bool flow = style == YAML::EmitterStyle::Flow || (!open_.empty() && open_.back().flow);
    open_.push_back({std::move(node), anchor, flow});
  }

  void end() {
    Open closed = std::move(open_.back());
    open_.pop_back();
    if (closed.node.kind == Node::Kind::map) pair_up(closed.node);
    add(std::move(closed.node), closed.anchor);
  }

  void add(Node node, YAML::anchor_t anchor) {
    spend(anchor == YAML::NullAnchor ? 1 : count_values(node), node.place);
    if (anchor != YAML::NullAnchor) anchors_[anchor] = node;
    if (open_.empty()) {
      root = std::move(node);
    } else {
      node.in_flow = open_.back().flow;
      open_.back().node.children.push_back(std::move(node));
    }
  }

  /// Turns a map's alternating keys and values into entries.
  void pair_up(Node& map) {
    std::vector<Node> items = std::exchange(map.children, {});
    std::map<std::string, int> lines;
    std::vector<Node> merged;
    for (std::size_t i = 0; i + 1 < items.size(); i += 2) {
      const Node& key = items[i];
      Node& value = items[i + 1];
      if (key.kind != Node::Kind::scalar) {
        throw Problem(key.place, "expected a key; a formula with a comma or a colon needs quotes");
      }
      if (value.kind == Node::Kind::null) value.place = key.place;  // yaml-cpp points at the next token
      if (const auto [first, is_new] = lines.emplace(key.text, key.place.line); !is_new) {
        problems_.emplace_back(key.place, fmt::format("the key '{}' is given twice, on lines {} and {}",
                                                      key.text, first->second, key.place.line));
      } else if (key.text == "<<") {
        merged = value.kind == Node::Kind::list ? std::move(value.children) : std::vector{value};
      } else {
        value.key = key.text;
        value.key_place = key.place;
        map.children.push_back(std::move(value));
      }
    }
    for (Node& other : merged) {
      if (other.kind != Node::Kind::map)
        throw Problem(other.place, "only keys with values can be merged by <<");
      for (Node& entry : other.children) {
        if (lines.emplace(entry.key, 0).second) map.children.push_back(std::move(entry));
      }
    }
  }

  const SourceText& source_;
  std::vector<Problem>& problems_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Node> anchors_;
  std::size_t values_ = 0;
};

std::string_view without_comment(std::string_view line) { return line.substr(0, line.find('#')); }

/// yaml-cpp takes seconds to reach the limit on values, and scans a whole list in brackets before its first
/// event.
void check_size_by_punctuation(const SourceText& source) {
  std::size_t values = 0;
  for (int index = 0; index < source.line_count(); ++index) {
    const std::string_view line = without_comment(source.line(index));
    for (std::size_t i = 0; i < line.size(); ++i) {
      const bool ends_word = i + 1 == line.size() || line[i + 1] == ' ';
      if (line[i] == ',' || (ends_word && line[i] == '-')) values += 1;
      if (ends_word && line[i] == ':') values += 2;
    }
  }
  if (values > most_values) throw Problem({}, fmt::format("the case has over {} values", most_values));
}

Problem explain_syntax(const YAML::Exception& error, const SourceText& source) {
  // The usual cause lies on an earlier line than the one where the parser gives up.
  for (int index = 0; index <= error.mark.line; ++index) {
    const std::string_view line = without_comment(source.line(index));
    const std::size_t quote = line.find_first_of("\"'");
    if (quote == std::string_view::npos ||
        source.line(index).find(line[quote], quote + 1) != std::string::npos)
      continue;
    if (!is_quote_closed(source, index, quote))
      return {source.place(index, static_cast<int>(quote)), "this quote is not closed"};
    while (source.line(++index).find(line[quote]) == std::string_view::npos) continue;
  }
  const std::string_view line = without_comment(source.line(error.mark.line));
  std::string_view hint = "check the indentation, and that each key has a colon and a space after it";
  if (line.find('?') != std::string_view::npos) {
    hint = "a formula with a comma or a colon needs quotes";
  } else if (error.msg.find("flow") != std::string::npos) {
    hint = "a [ or { on this line or above it is not closed";
  }
  return {source.place(error.mark.line, error.mark.column),
          fmt::format("not valid YAML ({}); {}", error.msg, hint)};
}

}  // namespace

Node parse_yaml(std::string_view text, std::vector<Problem>& problems) {
  const SourceText source(text);
  check_size_by_punctuation(source);
  std::istringstream stream(source.text());
  try {
    YAML::Parser parser(stream);
    TreeBuilder first(source, problems);
    parser.HandleNextDocument(first);
    // A closing --- is one empty document. A stray comma is an endless run of them.
    TreeBuilder extra(source, problems);
    if (parser.HandleNextDocument(extra) &&
        (extra.root.kind != Node::Kind::null || parser.HandleNextDocument(extra))) {
      throw Problem(extra.root.place,
                    "a second YAML document begins here: remove the --- above it or a stray comma, or indent "
                    "this line like the first");
    }
    return std::move(first.root);
  } catch (const YAML::Exception& error) {
    throw explain_syntax(error, source);
  }
}

}  // namespace isph
