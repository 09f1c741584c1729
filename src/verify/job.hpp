#pragma once

#include <optional>

#include "verify/check.hpp"

namespace isph {

/// One member of one check in one form, and what has come of it.
struct Job {
  std::string check;
  Form form;
  CheckMember member;
  bool selected = false;
  std::optional<Record> record = std::nullopt;
  /// The record is that of an earlier invocation.
  bool was_kept = false;
  std::vector<Finding> findings = {};
  std::map<std::string, std::vector<double>> exact_curves = {};
  /// The stored values are not those of these findings.
  bool lacks_stored_values = false;
  /// Where the case has been left with its generated mesh, for `command`.
  std::optional<std::filesystem::path> left_case = std::nullopt;

  /// CHECK/MEMBER.
  [[nodiscard]] std::string name() const { return check + '/' + member.name; }
  /// The member's settings after that of the scheme.
  [[nodiscard]] std::vector<std::string> settings() const;
  [[nodiscard]] Case read() const;
  /// Puts the member's case and its mesh in a folder, which is created. Returns the case file.
  [[nodiscard]] std::filesystem::path write_case(const std::filesystem::path& folder) const;
  /// The command that runs the same case with snapshots.
  [[nodiscard]] std::string command() const;
  [[nodiscard]] bool has(Finding::Verdict verdict) const;
  /// Whether it gave an answer and met every goal.
  [[nodiscard]] bool passed() const;
  /// Whether it did no worse than is known, and in the quick form whether what is known of it is up to date.
  [[nodiscard]] bool is_as_expected() const;
};

/// Every member of every check for these schemes, with those that `names` picks, or all, selected.
/// Throws InputError for a name that picks nothing.
std::vector<Job> plan_jobs(const std::vector<std::string>& schemes, bool full,
                           const std::vector<std::string>& names);

/// Particles times steps, if the run goes on to its end time.
double estimate_work(const Case& setup);

/// Runs a case in memory. A solution that fails gives a record that says so.
Record conduct(const Case& setup, const std::function<void(Trial&)>& watch);

/// Fills in the findings of a job that has its record. `all` holds its siblings.
void judge(Job& job, const std::vector<Job>& all);

}  // namespace isph
