#pragma once

#include <string_view>
#include <vector>

namespace isph {

/// A line of the table that is known to miss its goal. It is shown as a known limit, and fails the run only
/// beyond `bound`. docs/validation.md explains each.
struct KnownLimit {
  std::string_view scheme;
  bool full;
  /// CHECK/MEMBER.
  std::string_view member;
  /// As in the table.
  std::string_view quantity;
  /// In the terms of the line's tolerance, with a percentage error as a fraction.
  double bound;
  std::string_view reason;
};

const std::vector<KnownLimit>& known_limits();

}  // namespace isph
