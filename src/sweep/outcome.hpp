#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "isph/core/measurements.hpp"

namespace isph {

/// How far a member has come.
struct MemberOutcome {
  /// A run's status, `pending` or `failed`.
  std::string status = "pending";
  /// These two are given only for a member that has reached its end.
  std::optional<double> time = std::nullopt;
  Measurements measurements = {};
  /// The folder holds a run of another version of the case, such as one with an earlier end.
  bool outdated = false;

  [[nodiscard]] bool succeeded() const { return time.has_value(); }
  [[nodiscard]] bool failed() const { return status == "diverged" || status == "failed"; }
  /// Whether running it again could change nothing.
  [[nodiscard]] bool is_final() const { return succeeded() || status == "diverged"; }
};

/// The resolved text of the case that ran in `folder`; empty if none did.
std::string saved_case(const std::filesystem::path& folder);

/// What `folder` holds of the case with this resolved text.
MemberOutcome read_outcome(const std::filesystem::path& folder, const std::string& resolved_case);

/// Leaves the reason why a member failed in its folder, if that can be done, since a run that crashes or has
/// no room cannot say so in its summary.
void note_failure(const std::filesystem::path& folder, const std::string& reason);
void forget_failure(const std::filesystem::path& folder);

}  // namespace isph
