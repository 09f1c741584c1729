#pragma once

#include <array>
#include <exception>
#include <filesystem>
#include <functional>
#include <set>
#include <string>
#include <vector>

#include "case/keys.hpp"
#include "case/node.hpp"
#include "isph/core/formula.hpp"
#include "isph/core/vector.hpp"

namespace isph {

inline constexpr std::size_t most_problems_shown = 100;

class Reader;

/// Gives up on a value because of a problem that is already on the list.
struct AlreadyReported : std::exception {};

/// What to do with one of the keys that keys.cpp describes.
struct Key {
  std::string name;
  std::function<void(Node&)> read;
  /// For a default that depends on the rest of the case: its YAML, or nothing if there is none.
  std::function<std::string()> implied = {};
};

/// Throws a Problem that names the node's path.
[[noreturn]] void refuse(const Node& node, const std::string& message);
/// The same, saying what was found, what was expected and, if given, why they differ.
[[noreturn]] void refuse_value(const Node& node, std::string_view expected, std::string_view reason = "");

std::string read_text(const Node& node, std::string_view expected);
/// Letter case, and _ or - for a space, make no difference: the node is given the choice's own spelling.
std::string read_choice(Node& node, const std::vector<std::string>& choices);
inline std::string read_word(Node& node) { return read_choice(node, node.description->form.words); }
bool read_flag(Node& node);
std::array<bool, 3> read_axes(Reader& in, Node& node);
/// Whether YAML has cut a formula at a comma, or made a map of it at a colon.
bool is_cut_formula(const Node& node);

/// Turns nodes into values. A map or list reads all of its entries and records their problems before it
/// gives up with AlreadyReported, which is how a file's errors come at once.
class Reader {
 public:
  explicit Reader(std::string file) : file_(std::move(file)) {}

  std::vector<Problem> problems;
  /// What laws call the parts of a LocalState. The first is empty without heat.
  std::vector<std::string> state_names;
  /// Whether T, K, W and mol have their thermal meanings, which no parameter may then hide.
  bool reserves_thermal_names = false;

  /// Runs `work` and records its problem, if any. Returns whether it had none.
  bool attempt(const std::function<void()>& work);
  /// Puts off work that needs the whole case. Nodes move while a case is read, so it must hold copies.
  void later(std::function<void()> work) { later_.push_back(std::move(work)); }
  void finish();
  /// "file:line:column" or "--set KEY=VALUE".
  [[nodiscard]] std::string locate(const Place& place) const;

  /// Reads the keys of the node's group in their order, and refuses any others. `keys` must hold all of them.
  void map(Node& node, const std::vector<Key>& keys);
  void list(Node& node, const std::function<void(Node& entry, int index)>& read);

  /// Relative to the case file. The node is given the absolute path, so that a copy of the case can live
  /// anywhere.
  std::filesystem::path path(Node& node, std::string_view expected) const;

  void read_parameters(Node& node);
  /// Lets formulas call it. Null stands for one that was refused.
  void add_table(const Node& name, const std::shared_ptr<const Curve>& curve);
  [[nodiscard]] bool is_parameter(std::string_view name) const { return parameters_.contains(name); }
  /// Whether, up to the time `end`, a formula is zero or owes its size to a unit such as deg or rpm.
  [[nodiscard]] bool has_unit_of_angle(const Formula& formula, double end) const;
  /// A parameter that only --set names and no formula uses is a slip of the keyboard.
  void check_added_parameters(const Node& node);

  // These check the node against its description.
  Formula formula(const Node& node);
  Formula formula_of_measurements(const Node& node, const std::vector<std::string>& owners);
  double number(const Node& node) { return formula(node).value(); }
  std::vector<Formula> formulas3(Node& node);
  Vec3 vector(Node& node);
  /// A unit vector.
  Vec3 direction(Node& node);

  /// For a Key: reads into `target`.
  template <class Number>
  std::function<void(Node&)> into(Number& target) {
    return [this, &target](Node& node) { target = number(node); };
  }
  std::function<void(Node&)> into(Vec3& target) {
    return [this, &target](Node& node) { target = vector(node); };
  }

 private:
  void note_parameters(const Formula& formula);

  std::string file_;
  std::vector<std::function<void()>> later_;
  Parameters parameters_;
  std::set<std::string> failed_parameters_;
  std::set<std::string> used_parameters_;
  std::set<std::string> angular_parameters_;
};

}  // namespace isph
