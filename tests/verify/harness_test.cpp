#include "isph/core/errors.hpp"
#include "isph/core/spelling.hpp"
#include "storage/scratch_folder.hpp"
#include "support/catch.hpp"
#include "verify/job.hpp"
#include "verify/json.hpp"
#include "verify/stored_values.hpp"
#include "verify/survival.hpp"
#include "verify/table.hpp"

namespace isph {
namespace {

Job selected_job(const std::string& scheme, const std::string& name, bool full = false) {
  const std::vector<Job> jobs = plan_jobs({scheme}, full, {name});
  REQUIRE(std::ranges::count(jobs, true, &Job::selected) == 1);
  return *std::ranges::find(jobs, true, &Job::selected);
}

/// A run of sharp's sessile/60 that ends at this angle.
Job sessile_job_at(double angle) {
  Job job = selected_job("sharp", "sessile/60");
  job.record.emplace().curves = {
      {"time", {0, 1}}, {"floor.cap_angle", {90, angle}}, {"volume", {1, 1}}, {"enclosed_volume", {1, 1}}};
  return job;
}

}  // namespace

TEST_CASE("every member of every check has a valid case with liquid in it", "[slow]") {
  const bool full = GENERATE(false, true);
  for (const Job& job : plan_jobs({"sharp", "csf"}, full, {})) {
    CAPTURE(job.command());
    CHECK(estimate_work(job.read()) > 0);
  }
}

TEST_CASE("names select checks, members and what those need") {
  const auto count = [](const std::vector<std::string>& names) {
    return std::ranges::count(plan_jobs({"sharp"}, true, names), true, &Job::selected);
  };
  CHECK(count({"laplace", "sessile/60"}) == 4);
  CHECK(count({"mirror/quarter"}) == 2);
  CHECK(count({"oscillation/20"}) == 3);
  CHECK_THROWS_WITH(count({"sesile"}), ContainsSubstring("did you mean 'sessile'"));
  CHECK_THROWS_WITH(count({"sessile/61"}), ContainsSubstring("sessile/60"));
  CHECK_THROWS_AS(plan_jobs({"csf"}, true, {"thread"}), InputError);
}

TEST_CASE("a known miss counts as missed, and fails beyond its bound or once it is cured") {
  const auto [angle, passes, is_expected, words] = GENERATE(table<double, bool, bool, std::string>({
      {59.72, true, true, "1 of 1 runs met every goal.\n"},
      {62.9, false, true, "0 of 1 runs met every goal.\nMissed, as is known: sharp sessile/60"},
      {60.02, true, false, "CURED\n    for a reason; regression bound 3"},
      {56.9, false, false, "MISS"},
      {NAN, false, false, "--set parameters.angle=60"},
  }));
  Job job = sessile_job_at(angle);
  judge(job, {});
  CHECK(job.passed() == (std::abs(angle - 60) < 0.3));
  job.findings.at(0).known_miss_if(true, 3, "for a reason");
  CHECK(job.passed() == passes);
  CHECK(job.is_as_expected() == is_expected);
  CHECK_THAT(format_table({job}), ContainsSubstring(words) && !ContainsSubstring("nan"));
}

TEST_CASE("an error that doubles fails though it meets its goal, unless rounding alone does as much") {
  const auto [angle, scatter, is_expected] = GENERATE(table<double, double, bool>({{60.11, 0.002, true},
                                                                                   {60.16, 0.002, false},
                                                                                   {59.84, 0.002, false},
                                                                                   {60.002, 0.002, true},
                                                                                   {60.16, 0.04, true}}));
  Job job = sessile_job_at(angle);
  judge(job, {});
  const std::string angle_row =
      fmt::format("sharp\t60\t60.08\t{}\tangle from centroid and volume (degrees)\n", scatter);
  const std::string rows = angle_row + "csf\t60\t1\t0\tother\nsharp\t60\t1e9\t0\tenclosed volume (mm^3)\n";
  CHECK(attach_stored_values(job, rows));
  CHECK(job.is_as_expected() == is_expected);
  CHECK_FALSE(attach_stored_values(job, angle_row));
  CHECK_FALSE(attach_stored_values(job, rows + "sharp\t60\t1\t0\ta line that has gone\n"));
}

TEST_CASE("a tolerance that could not be worked out is missed") {
  const Case setup;
  const Record record;
  Findings findings{setup, record, nullptr};
  CHECK(findings.relative("a", 1, 1, NAN).verdict() == Finding::Verdict::miss);
  CHECK(findings.at_least("b", 1, NAN).verdict() == Finding::Verdict::miss);
  CHECK(findings.absolute("c", 1, 2, only_shown).verdict() == Finding::Verdict::shown);
}

TEST_CASE("a drop of csf that hovers or sheds liquid is a miss, though its angle is right") {
  const auto [lowest, shed, passes] =
      GENERATE(table<double, double, bool>({{0.5, 0, true}, {1.4, 0, false}, {0.5, 0.05, false}}));
  Job job = selected_job("csf", "sessile/120", true);
  job.record.emplace().curves = {{"time", {0, 1}},
                                 {"particle_angle", {90, 122}},
                                 {"lowest", {0.5, lowest}},
                                 {"detached_share", {0, shed}}};
  judge(job, {});
  CHECK(job.passed() == passes);
}

TEST_CASE("a run that diverged is a miss") {
  Job job = sessile_job_at(60);
  job.record.value().failure = "it blew up";
  judge(job, {});
  CHECK_FALSE(job.passed());
  CHECK_THAT(format_table({job}), ContainsSubstring("MISS: it blew up"));
}

TEST_CASE("a kept record comes back whole, unless it is damaged or its case or the program has changed") {
  const ScratchFolder folder;
  Job job = sessile_job_at(60);
  CHECK_FALSE(find_kept_record(folder.path, job));
  Record record;
  record.curves["a"] = {1.0 / 3, NAN};
  keep_record(folder.path, job, record);
  const Record found = find_kept_record(folder.path, job).value_or(Record{});
  CHECK(found.first("a") == 1.0 / 3);
  CHECK(found.curve("a").size() == 2);
  CHECK(std::isnan(found.last("a")));

  Job changed = job;
  changed.member.settings.emplace_back("time.end=7");
  CHECK_FALSE(find_kept_record(folder.path, changed));
  folder.write("sharp-sessile-60.json",
               replace_all(folder.read("sharp-sessile-60.json"), "program", "version"));
  CHECK_FALSE(find_kept_record(folder.path, job));
  folder.write("sharp-sessile-60.json", folder.read("sharp-sessile-60.json").substr(0, 99));
  CHECK_FALSE(find_kept_record(folder.path, job));
}

TEST_CASE("survival fails on a particle in a wall, on clumping and on energy from nowhere") {
  const Case setup = selected_job("sharp", "impact/We1-180").read();
  const auto [curve, value] = GENERATE(table<std::string, double>({{"time", 2},
                                                                   {"wall_clearance", -0.1},
                                                                   {"least_gap", 0.4},
                                                                   {"kinetic_energy", 1.1},
                                                                   {"floor.wetted_area", 1}}));
  Record record;
  record.curves = {{"time", {0, 1}},
                   {"wall_clearance", {1, 0.3}},
                   {"least_gap", {1, 0.7}},
                   {"kinetic_energy", {1, 1}},
                   {"surface_area", {1, 1}},
                   {"floor.wetted_area", {0, 0}},
                   {"potential_energy", {0, 0}}};
  record.curves[curve].back() = value;
  Findings findings{setup, record, nullptr};
  judge_survival(findings);
  CHECK(std::ranges::count(findings.lines, Finding::Verdict::miss, &Finding::verdict) ==
        (curve == "time" ? 0 : 1));
}

TEST_CASE("energy that was dissipated must not come back") {
  const Case setup = selected_job("sharp", "impact/We1-180").read();
  Record record;
  record.curves = {{"time", {0, 1, 2}},
                   {"kinetic_energy", {1, 0.2, 0.5}},
                   {"surface_area", {1, 1, 1}},
                   {"floor.wetted_area", {0, 0, 0}},
                   {"potential_energy", {0, 0, 0}}};
  Findings findings{setup, record, nullptr};
  CHECK(judge_survival(findings).verdict() == Finding::Verdict::miss);
}

}  // namespace isph
