#include <fmt/format.h>

#include <algorithm>

#include "case/node.hpp"
#include "isph/case/case.hpp"
#include "isph/core/curve.hpp"
#include "isph/core/errors.hpp"
#include "isph/core/formula.hpp"

namespace isph {
namespace {

/// A resolved case, read only as far as it takes to tell what its formulas mean.
class ResolvedCase {
 public:
  explicit ResolvedCase(const std::string& text) {
    try {
      std::vector<Problem> problems;
      root = parse_yaml(text, problems);
    } catch (const Problem& problem) {
      throw InputError(fmt::format("the saved case is damaged: {}", problem.what()));
    }
    // Their files are compared elsewhere, so any curve will do in which each argument has its own value.
    const auto line =
        std::make_shared<Curve>(Curve{.arguments = {-1e30, 0, 1e30}, .values = {-1e30, 0, 1e30}});
    if (const Node* tables = root.find("tables")) {
      for (const Node& table : tables->children) {
        if (const Node* name = table.find("name")) parameters_[name->text] = {1, std::nullopt, line};
      }
    }
    for (Node& section : root.children) {
      if (section.key == "tables") continue;
      for (Node& entry : section.children) {
        if (section.key == "parameters") {
          if (const auto value = formula(entry))
            parameters_[entry.key] = {value->value(), value->dimension()};
        } else if (const Node* name = entry.find("name")) {
          owners_.push_back(name->text);
          if (section.key == "solutes") state_.push_back(name->text);
        }
      }
    }
    if (!parameters_.contains("T")) state_.emplace_back("T");
    std::erase_if(root.children, [](const Node& section) { return section.key == "parameters"; });
  }

  Node root;

  /// None for a word.
  [[nodiscard]] std::optional<Formula> formula(const Node& node) const {
    if (node.key == "name" || node.key == "wall" || node.key == "from") return std::nullopt;
    try {
      return node.key == "stop_when" ? Formula::of_measurements(node.text, parameters_, owners_)
                                     : Formula(node.text, parameters_, "xyzt", state_);
    } catch (const InputError&) {
      return std::nullopt;
    }
  }

 private:
  Parameters parameters_;
  std::vector<std::string> owners_;
  std::vector<std::string> state_;
};

struct Comparison {
  ResolvedCase before;
  ResolvedCase after;
  std::vector<std::string> changed = {};

  void compare(Node& a, Node& b, const std::string& path) {
    if (a.kind != b.kind || (a.kind == Node::Kind::list && a.children.size() != b.children.size())) {
      note(path);
    } else if (a.kind == Node::Kind::map) {
      compare_maps(a, b, path.empty() ? "" : path + ".");
    } else if (a.kind == Node::Kind::list) {
      compare_lists(a, b, path);
    } else {
      const std::optional<Formula> first = before.formula(a);
      const std::optional<Formula> second = after.formula(b);
      if (first && second ? !first->means_the_same(*second) : a.text != b.text) note(path);
    }
  }

  void compare_maps(Node& a, Node& b, const std::string& prefix) {
    const auto is_empty = [](const Node& node) {
      if (node.key == "heat") return false;
      // These two defaults are not filled in.
      return node.kind == Node::Kind::scalar ? (node.key == "solid" && node.text == "none") ||
                                                   (node.key == "geometry" && node.text == "3d")
                                             : node.children.empty();
    };
    for (Node& entry : a.children) {
      if (entry.key == "file") continue;
      if (Node* other = b.find(entry.key)) {
        compare(entry, *other, prefix + entry.key);
      } else if (!is_empty(entry)) {
        note(prefix + entry.key);
      }
    }
    for (const Node& entry : b.children) {
      if (a.find(entry.key) == nullptr && !is_empty(entry)) note(prefix + entry.key);
    }
  }

  /// A vector is one key.
  void compare_lists(Node& a, Node& b, const std::string& path) {
    for (std::size_t i = 0; i < a.children.size(); ++i) {
      Node& entry = a.children[i];
      const Node* name = entry.find("name");
      const std::string step = name != nullptr ? name->text : std::to_string(i);
      compare(entry, b.children[i],
              entry.kind == Node::Kind::scalar ? path : fmt::format("{}.{}", path, step));
    }
  }

  void note(const std::string& path) {
    if (changed.empty() || changed.back() != path) changed.push_back(path);
  }
};

}  // namespace

std::vector<std::string> changed_keys(const std::string& before, const std::string& after) {
  Comparison comparison{ResolvedCase(before), ResolvedCase(after)};
  comparison.compare(comparison.before.root, comparison.after.root, "");
  return comparison.changed;
}

}  // namespace isph
