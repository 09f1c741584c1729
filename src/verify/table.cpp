#include "verify/table.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "isph/core/spelling.hpp"

namespace isph {
namespace {

std::string table_line(std::string_view quantity, std::string_view measured, std::string_view exact,
                       std::string_view error, std::string_view tolerance, std::string_view stored,
                       std::string_view verdict) {
  std::string line = fmt::format("  {:<44}{:>11}{:>11}{:>10}{:>12}{:>11}  {}", quantity, measured, exact,
                                 error, tolerance, stored, verdict);
  line.erase(line.find_last_not_of(' ') + 1);
  return line + '\n';
}

std::string format_bound(const Finding& finding, double bound) {
  if (!std::isfinite(bound)) return {};
  if (finding.kind == Finding::Kind::relative) return fmt::format("{:.3g}%", 100 * bound);
  if (finding.kind == Finding::Kind::absolute) return fmt::format("{:.3g}", bound);
  return fmt::format("{} {:.3g}", finding.kind == Finding::Kind::at_most ? "<=" : ">=", bound);
}

std::string format_finding(const Finding& finding) {
  std::string error;
  if (std::isfinite(finding.error())) {
    error = finding.kind == Finding::Kind::relative ? fmt::format("{:+.2f}%", 100 * finding.error())
                                                    : fmt::format("{:+.3g}", finding.error());
  }
  const Finding::Verdict verdict = finding.verdict();
  std::string text = table_line(
      finding.quantity, std::isfinite(finding.measured) ? fmt::format("{:.5g}", finding.measured) : "none",
      std::isfinite(finding.reference) ? fmt::format("{:.5g}", finding.reference) : "", error,
      format_bound(finding, finding.tolerance.value_or(NAN)),
      finding.stored ? fmt::format("{:.5g}", finding.stored->value) : "",
      verdict == Finding::Verdict::shown ? "" : verdict_name(verdict));
  if (verdict != Finding::Verdict::met && !finding.known_reason.empty()) {
    text += fmt::format("    {}; regression bound {}\n", finding.known_reason,
                        format_bound(finding, finding.regression_bound));
  }
  return text;
}

}  // namespace

std::string_view verdict_name(Finding::Verdict verdict) {
  constexpr std::array names{"shown", "ok", "known miss", "CURED", "WORSE", "MISS"};
  return names.at(static_cast<std::size_t>(verdict));
}

std::string describe_run(const Record& record) {
  const double time = record.curve("time").empty() ? 0 : record.last("time");
  return fmt::format("{} {} {:.4g} s; {} particles, {} steps, {:.1f} s", record.ending,
                     record.failure.empty() ? "at" : "after", time, record.particles, record.steps,
                     record.wall_seconds);
}

std::string format_table(const std::vector<Job>& jobs) {
  std::string text = table_line("", "measured", "exact", "error", "tolerance", "stored", "");
  int runs = 0;
  int passed = 0;
  std::vector<std::string> known, cured, failed;
  for (const Job& job : jobs) {
    if (!job.selected || !job.record) continue;
    const Record& record = *job.record;
    text += fmt::format("{} {} ({}{})\n", job.form.scheme, job.name(), describe_run(record),
                        job.was_kept ? "; kept" : "");
    for (const Finding& finding : job.findings) text += format_finding(finding);
    if (!record.failure.empty())
      text += fmt::format("  MISS: {}\n", replace_all(record.failure, "\n", "\n    "));
    if (job.lacks_stored_values && record.failure.empty())
      text += "  MISS: its stored values are missing, or of other lines\n";
    if (!job.is_as_expected()) text += fmt::format("  To look at it: {}\n", job.command());
    const std::string name = fmt::format("{} {}", job.form.scheme, job.name());
    if (job.has(Finding::Verdict::cured)) cured.push_back(name);
    if (!job.is_as_expected()) {
      failed.push_back(name);
    } else if (!job.passed()) {
      known.push_back(name);
    }
    ++runs;
    passed += job.passed() ? 1 : 0;
  }
  text += fmt::format("\n{} of {} runs met every goal.\n", passed, runs);
  if (!known.empty()) text += fmt::format("Missed, as is known: {}.\n", fmt::join(known, ", "));
  if (!cured.empty())
    text += fmt::format("Listed as a known miss, but now met: {}.\n", fmt::join(cured, ", "));
  if (!failed.empty()) text += fmt::format("Failed: {}.\n", fmt::join(failed, ", "));
  return text;
}

}  // namespace isph
