#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace isph {

/// A hundred times a large job array.
inline constexpr int most_members = 100000;

inline constexpr int most_refinements = 6;

/// What differs between the members of a sweep.
struct Variations {
  std::vector<std::string> keys;
  /// For each member, the value of each key as the user wrote it.
  std::vector<std::vector<std::string>> rows;
  /// What reading found odd but not wrong.
  std::vector<std::string> warnings = {};

  [[nodiscard]] int size() const { return static_cast<int>(rows.size()); }
  /// A member's KEY=VALUE texts.
  [[nodiscard]] std::vector<std::string> settings(int index) const;
};

/// Every combination of the KEY=A,B,C texts of --vary, the last key fastest. Throws InputError.
Variations combine_lists(const std::vector<std::string>& lists);

/// "0007": a member's name, and that of its folder.
std::string member_name(int index);

}  // namespace isph
