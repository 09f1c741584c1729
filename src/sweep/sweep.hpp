#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "isph/case/case.hpp"
#include "isph/sweep/sweep_options.hpp"
#include "sweep/outcome.hpp"
#include "sweep/variations.hpp"

namespace isph {

/// A case and its variations, read once.
class Sweep {
 public:
  /// Throws InputError.
  explicit Sweep(SweepOptions options);
  /// For a case and members that are in memory. The file only names the case. A refinement needs no members.
  Sweep(SweepOptions options, std::string case_text, Variations variations);

  [[nodiscard]] const SweepOptions& options() const { return options_; }
  [[nodiscard]] const std::string& case_text() const { return case_text_; }
  [[nodiscard]] const Variations& variations() const { return variations_; }
  /// Those of --set, and then its own.
  [[nodiscard]] std::vector<std::string> settings(int index) const;
  /// "spacing=0.1mm  scheme=csf"
  [[nodiscard]] std::string describe(int index) const;
  /// With the member's own folder as its output. Throws InputError.
  [[nodiscard]] Case member_case(int index) const;

 private:
  void complete();

  SweepOptions options_;
  Variations variations_;
  std::string case_text_;
};

struct Member {
  int index = 0;
  std::filesystem::path folder;
  std::string resolved_case;
  MemberOutcome outcome;
  /// What its run needs, in bytes. Known only if it was checked for running.
  double memory = 0;
};

enum class Purpose {
  list,
  /// Whatever the folders hold is to be replaced.
  start_afresh,
  resume,
  collect
};

/// Reads every member's case and looks into its folder, changing nothing. Throws InputError with the faults
/// of all: a bad case, one that cannot start, or a folder that holds a run of a different case.
/// Returns early, without the rest, once it should stop.
std::vector<Member> check_members(const Sweep& sweep, Purpose purpose);

/// Throws InputError unless the member's folder is empty or holds a run of this very case, apart from its end
/// time and output. A single run may go on with other changes, but a row of sweep.csv has one set of values.
void require_same_member(const Case& setup);

}  // namespace isph
