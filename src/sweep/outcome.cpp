#include "sweep/outcome.hpp"

#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "isph/storage/output_folder.hpp"

namespace isph {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view failure_file = "sweep-error.txt";

/// Empty if it is missing.
std::string text_of(const fs::path& file) {
  std::ostringstream text;
  text << std::ifstream(file, std::ios::binary).rdbuf();
  return text.str();
}

/// A summary that is missing or damaged leaves the member pending, so that it is resumed.
MemberOutcome outcome_in_summary(const fs::path& file) {
  try {
    const auto summary = nlohmann::ordered_json::parse(text_of(file));
    MemberOutcome outcome{.status = summary.at("status")};
    if (outcome.status != "finished" && outcome.status != "steady" && outcome.status != "stopped")
      return outcome;
    outcome.time = summary.at("time").get<double>();
    const auto units = summary.value("units", nlohmann::ordered_json::object());
    for (const auto& [name, value] : summary.at("measurements").items()) {
      outcome.measurements.push_back(
          {name, value.is_null() ? std::nullopt : std::optional(value.get<double>()), units.value(name, "")});
    }
    return outcome;
  } catch (const nlohmann::json::exception&) {
    return {};
  }
}

}  // namespace

std::string saved_case(const fs::path& folder) {
  const std::string text = text_of(folder / file_name::resolved_case);
  return text.substr(text.find('\n') + 1);  // without its heading
}

MemberOutcome read_outcome(const fs::path& folder, const std::string& resolved_case) {
  // The case is read first, because a run that takes up a changed one replaces the summary first.
  const std::string saved = saved_case(folder);
  MemberOutcome outcome = saved == resolved_case ? outcome_in_summary(folder / file_name::summary)
                                                 : MemberOutcome{.outdated = !saved.empty()};
  std::error_code ignored;
  if (!outcome.is_final() && fs::exists(folder / failure_file, ignored)) outcome.status = "failed";
  return outcome;
}

void note_failure(const fs::path& folder, const std::string& reason) {
  std::error_code ignored;
  fs::create_directories(folder, ignored);
  std::ofstream(folder / failure_file) << reason;
}

void forget_failure(const fs::path& folder) {
  std::error_code ignored;
  fs::remove(folder / failure_file, ignored);
}

}  // namespace isph
