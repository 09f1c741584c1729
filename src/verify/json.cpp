#include "verify/json.hpp"

#include <fstream>
#include <nlohmann/json.hpp>

#include "isph/core/spelling.hpp"
#include "isph/core/text_files.hpp"
#include "isph/storage/files.hpp"
#include "verify/table.hpp"

namespace isph {
namespace {

// The library writes NaN, which stands for no value here, as null.
using Json = nlohmann::json;

/// A version number stays the same while the solver is worked on.
std::size_t program_fingerprint() {
  static const std::size_t fingerprint =
      std::hash<std::string>()(read_input_file("/proc/self/exe", "program", SIZE_MAX));
  return fingerprint;
}

std::filesystem::path kept_file(const std::filesystem::path& folder, const Job& job) {
  return folder / fmt::format("{}-{}.json", job.form.scheme, replace_all(job.name(), "/", "-"));
}

Json json_of(const Record& record) {
  return {{"ending", record.ending}, {"failure", record.failure},           {"particles", record.particles},
          {"steps", record.steps},   {"wall_seconds", record.wall_seconds}, {"curves", record.curves}};
}

Json json_of(const Finding& finding) {
  constexpr std::array kinds{"relative", "absolute", "at_most", "at_least"};
  return {{"quantity", finding.quantity},
          {"kind", kinds.at(static_cast<int>(finding.kind))},
          {"measured", finding.measured},
          {"exact", finding.reference},
          {"error", finding.error()},
          {"tolerance", finding.tolerance.value_or(NAN)},
          {"stored", finding.stored ? finding.stored->value : NAN},
          {"regression_bound", finding.regression_bound},
          {"verdict", verdict_name(finding.verdict())}};
}

}  // namespace

void keep_record(const std::filesystem::path& folder, const Job& job, const Record& record) {
  Json json = json_of(record);
  json["program"] = program_fingerprint();
  json["case"] = job.read().resolved_yaml;
  write_whole(kept_file(folder, job), json.dump() + '\n');
}

std::optional<Record> find_kept_record(const std::filesystem::path& folder, const Job& job) {
  std::ifstream file(kept_file(folder, job));
  if (!file) return std::nullopt;
  try {
    const Json json = Json::parse(file);
    if (json.value("program", std::size_t{0}) != program_fingerprint() ||
        json.at("case") != job.read().resolved_yaml)
      return std::nullopt;
    Record record{json.at("ending"), json.at("failure"),      json.at("particles"),
                  json.at("steps"),  json.at("wall_seconds"), {}};
    for (const auto& [name, values] : json.at("curves").items()) {
      for (const Json& value : values)
        record.curves[name].push_back(value.is_null() ? NAN : value.get<double>());
    }
    return record;
  } catch (const Json::exception&) {
    return std::nullopt;  // it is only a saving of time, so the run is made again
  }
}

void write_results(const std::filesystem::path& file, const std::vector<Job>& jobs) {
  Json runs = Json::array();
  bool passed = true;
  for (const Job& job : jobs) {
    if (!job.selected || !job.record) continue;
    Json run = json_of(*job.record);
    run.update({{"scheme", job.form.scheme},
                {"check", job.check},
                {"member", job.member.name},
                {"full", job.form.full},
                {"command", job.command()},
                {"passed", job.passed()},
                {"as_expected", job.is_as_expected()},
                {"exact_curves", job.exact_curves},
                {"results", Json::array()}});
    for (const Finding& finding : job.findings) run["results"].push_back(json_of(finding));
    runs.push_back(std::move(run));
    passed = passed && job.passed();
  }
  write_whole(file, Json{{"version", ISPH_VERSION}, {"passed", passed}, {"runs", runs}}.dump() + '\n');
}

}  // namespace isph
