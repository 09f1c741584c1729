#pragma once

#include <array>
#include <exception>
#include <functional>
#include <set>
#include <string>
#include <vector>

#include "case/expected.hpp"
#include "case/node.hpp"
#include "isph/core/formula.hpp"
#include "isph/core/vector.hpp"

namespace isph {

/// Gives up on a value because of a problem that is already on the list.
struct AlreadyReported : std::exception {};

/// One row of the table that describes a map.
struct Key {
  enum class Need { optional, required };

  std::string name;
  std::function<void(Node&)> read;
  Need need = Need::optional;
  /// YAML that is put into the case, and read, if the key is missing.
  std::string fallback = {};
};

inline Key required(std::string name, std::function<void(Node&)> read) {
  return {std::move(name), std::move(read), Key::Need::required};
}
inline Key optional(std::string name, std::function<void(Node&)> read, std::string fallback = "") {
  return {std::move(name), std::move(read), Key::Need::optional, std::move(fallback)};
}

/// Throws a Problem that names the node's path.
[[noreturn]] void refuse(const Node& node, const std::string& message);
/// The same, saying what was found, what was expected and, if given, why they differ.
[[noreturn]] void refuse_value(const Node& node, std::string_view expected, std::string_view reason = "");

std::string read_text(const Node& node, std::string_view expected);
std::string read_choice(const Node& node, const std::vector<std::string>& choices);
bool read_flag(const Node& node);

/// Turns nodes into values. A map or list reads all of its entries and records their problems before it
/// gives up with AlreadyReported, which is how a file's errors come at once.
class Reader {
 public:
  explicit Reader(std::string file) : file_(std::move(file)) {}

  std::vector<Problem> problems;

  /// Runs `work` and records its problem, if any. Returns whether it had none.
  bool attempt(const std::function<void()>& work);
  /// "file:line:column" or "--set KEY=VALUE".
  [[nodiscard]] std::string locate(const Place& place) const;

  /// Reads the keys in the table's order, and refuses any others.
  void map(Node& node, const std::vector<Key>& keys);
  void list(Node& node, const std::function<void(Node& entry, int index)>& read);

  void read_parameters(Node& node);
  /// A parameter that only --set names and no formula uses is a slip of the keyboard.
  void check_added_parameters(const Node& node);

  Formula formula(const Node& node, const Expected& expected, std::string_view variables);
  double number(const Node& node, const Expected& expected) { return formula(node, expected, "").value(); }
  std::vector<Formula> formulas3(Node& node, const Expected& expected, std::string_view variables);
  Vec3 vector(Node& node, const Expected& expected);
  /// A unit vector.
  Vec3 direction(Node& node);

  /// For the tables: reads into `target`.
  template <class Number>
  std::function<void(Node&)> into(Number& target, const Expected& expected) {
    return [this, &target, expected](Node& node) { target = number(node, expected); };
  }
  std::function<void(Node&)> into(Vec3& target, const Expected& expected) {
    return [this, &target, expected](Node& node) { target = vector(node, expected); };
  }

 private:
  std::string file_;
  Parameters parameters_;
  std::set<std::string> failed_parameters_;
  std::set<std::string> used_parameters_;
};

}  // namespace isph
