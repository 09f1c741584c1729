#include <omp.h>

#include "isph/core/errors.hpp"
#include "isph/storage/checkpoint.hpp"
#include "isph/storage/output_folder.hpp"
#include "run/stored_run.hpp"
#include "run/wall_clock.hpp"
#include "support/catch.hpp"

namespace isph {
namespace {

/// Breaks one run every few steps, on changing numbers of threads, and compares it with an unbroken one.
void check_broken_run(const std::vector<std::string>& settings, int steps_between) {
  StoredRun unbroken(settings);
  const Status ending = unbroken.go().status;
  REQUIRE(ending != Status::diverged);

  StoredRun broken(settings);
  const int usual = omp_get_max_threads();
  int breaks = 0;
  Status status = Status::interrupted;
  while ((status = broken.go({}, steps_between).status) == Status::interrupted)
    omp_set_num_threads(++breaks % 4 == 1 ? 2 : 1);
  omp_set_num_threads(usual);
  CHECK(breaks >= 3);
  CHECK(status == ending);
  CHECK_THAT(broken.differences_from(unbroken), Catch::Matchers::Equals(""));
}

}  // namespace

TEST_CASE("a run that is broken off again and again writes the bytes of an unbroken one") {
  const std::string scheme = GENERATE("scheme=csf", "scheme=sharp");
  INFO(scheme);
  SECTION("sliding across a periodic face, beside a mirror") {
    check_broken_run({scheme, "fill.0.velocity=[0.3, 0, 0]", "time.end=6ms", "walls.0.contact_angle=110",
                      "domain={min: [-2mm, 0, -1], max: [2mm, 1, 1], periodic: [x], mirror: [y]}"},
                     3);
  }
  SECTION("as two drops, one of which leaves") {
    check_broken_run(
        {scheme, "fill.1={sphere: {center: [0, 0, 2.4mm], radius: 0.6mm}, velocity: [0, 0, 0.3]}",
         "domain={max: [1, 1, 3.1mm]}"},
        3);
  }
}

TEST_CASE("a break loses nothing of a section, as its rings come and go") {
  const std::string drive =
      GENERATE("fill.0.velocity=[100 * x, 100 * y, -200 * z]", "fill.0.velocity=[-200 * y, 200 * x, 0]",
               "inlets=[{center: [0, 0, 0], direction: [0, 0, 1], radius: 0.6mm, speed: 0.1}]");
  check_broken_run({"scheme=sharp", "geometry=axisymmetric", "spacing=0.1mm", drive}, 3);
}

TEST_CASE("a break loses nothing of pockets, reservoirs and free bodies") {
  const std::string geometry = GENERATE("geometry=3d", "geometry=axisymmetric");
  const std::string hollow =
      "fill.0={difference: [sphere: {center: [0, 0, 0], radius: 2mm}, sphere: {center: [0, 0, 1.1mm], "
      "radius: 0.6mm}], velocity: [-50 * x, -50 * y, 100 * z]}";
  check_broken_run(
      {"scheme=sharp", geometry, hollow, "time.end=12ms", "gas={initial_pressure: 1.01 atm}",
       "domain={min: [0, 0, -1], mirror: [x, y]}", "gravity=[0, 0, -9.81]",
       "inlets=[{center: [0, 0, 0], direction: [0, 0, 1], radius: 0.8mm, pressure: 2e4 * t}]",
       "walls.1={sphere: {center: [0, 0, 2.9mm], radius: 0.7mm}, motion: {free: {density: 3000}}}"},
      17);
}

TEST_CASE("a break loses nothing of heat, solutes, vapour, deposits, surfactant or a paste") {
  const std::string geometry = GENERATE("geometry=3d", "geometry=axisymmetric");
  const std::string humidity = GENERATE("0", "2");
  INFO(geometry << ", humidity " << humidity);
  check_broken_run(
      {"scheme=sharp", geometry, "liquid.surface_tension=0.01 - 1e-5 * (T - 300 K)",
       "heat={conductivity: 10, specific_heat: 4000, latent_heat: 1e5, walls: [{name: floor, value: 330 K}]}",
       "solutes=[{name: salt, diffusivity: 1e-7, initial: 10, deposit_above: 10.1}]",
       "surfactant={initial: 1e-7, linear: {slope: 2400}}",
       "evaporation.diffusion={diffusivity: 0.2, saturation: 0.02, humidity: " + humidity + "}",
       "liquid.viscosity={herschel_bulkley: {consistency: 0.05, yield_stress: 1 + 100 * " + humidity + "}}"},
      5);
}

TEST_CASE("a run that starts from another takes over what that carried, and begins what it did not") {
  const std::string salt = "solutes=[{name: salt, diffusivity: 1e-7, initial: 10}]";
  StoredRun first({"scheme=sharp", salt, "evaporation.flux=5"});
  first.go();
  StoredRun second({"scheme=sharp", salt, "fill=[from: " + first.path.string() + "]", "liquid.density=500",
                    "heat={conductivity: 1, specific_heat: 4000, initial: 310 K}"});
  second.go();
  const auto last_of = [](const StoredRun& run, const std::string& name) {
    const std::string summary = run.read("summary.json");
    return std::stod(
        summary.substr(summary.find('"' + name + "\":", summary.find("measurements")) + name.size() + 3));
  };
  CHECK(last_of(first, "salt.mean_concentration") > 10.2);
  CHECK_THAT(last_of(second, "salt.mass"), WithinRel(last_of(first, "salt.mass"), 0.01));
  CHECK_THAT(last_of(second, "mean_temperature"), WithinRel(310, 1e-6));
}

TEST_CASE("a run that starts from another takes over the pressure of its pockets") {
  const std::vector<std::string> jar{"scheme=sharp", "geometry=axisymmetric",
                                     "walls=[difference: [sphere: {center: [0, 0, 0], radius: 3mm}, sphere: "
                                     "{center: [0, 0, 0], radius: 2mm}]]"};
  StoredRun first(jar);
  first.go({"gas.initial_pressure=1.5 atm"});
  StoredRun second(jar);
  second.go({"fill=[from: " + first.path.string() + "]", "liquid.surface_tension=0.02"});
  const std::string table = second.read("pockets.csv");
  std::size_t place = table.rfind('\n', table.size() - 2);
  for (int column = 0; column < 3; ++column) place = table.find(',', place + 1);
  CHECK_THAT(std::stod(table.substr(place + 1)), WithinRel(101325 / 2.0, 1e-4));
}

TEST_CASE("resuming notices a table that has changed, but not one that has moved") {
  const ScratchFolder inputs;
  for (const char* name : {"a.csv", "b.csv"}) inputs.write(name, "t,g\n0,0\n1,-10\n");
  const auto table = [&](const char* name) {
    return "tables=[{name: g, file: " + (inputs.path / name).string() + "}]";
  };
  StoredRun run({"scheme=sharp", "gravity=[0, 0, g(t)]"});
  CHECK(run.go({table("a.csv")}, 2).status == Status::interrupted);
  inputs.write("a.csv", "t,g\n0,0\n1,-11\n");
  CHECK_THROWS_WITH(run.go({table("a.csv")}), ContainsSubstring("the table of tables.g.file changed"));
  CHECK(run.go({table("b.csv")}).status == Status::finished);
}

TEST_CASE("a break loses nothing of long steps") {
  check_broken_run({"scheme=sharp", "geometry=axisymmetric", "liquid.viscosity=0.005", "gravity=[0, 0, -1]",
                    "walls.0.contact_angle=90 - t", "time.end=5", "output={every: 2.5, series_every: 0.5}"},
                   47);
}

TEST_CASE("a break loses nothing of hysteresis, moving walls, inlets and the liquid's laws", "[slow]") {
  const std::vector<std::string> apparatus{
      "scheme=sharp", "time.end=12ms", "output={every: 6ms, series_every: 3ms}",
      "gravity=[1e3 * t, 0, -9.81]", "probes=[{name: p, point: [0, 0, 0.3mm]}]"};
  const auto with = [&](std::vector<std::string> settings) {
    settings.insert(settings.end(), apparatus.begin(), apparatus.end());
    return settings;
  };
  SECTION("a pinned line on a wall that slides and turns") {
    check_broken_run(
        with(
            {"walls.0.contact_angle={advancing: 100 + 1e4 * x, receding: 70}",
             "walls.0.motion={velocity: [5 * t, 0, 0], angular_velocity: [0, 500 deg/s, 0], center: [0, 0, "
             "0]}",
             "liquid.viscosity={carreau: {zero_shear: 0.05, infinite_shear: 0.001, time: 0.1, index: 0.5}}"}),
        2);
  }
  SECTION("a jet that lands on a spreading drop") {
    check_broken_run(
        with({"walls.0.contact_angle={advancing: 60, receding: 60, dynamic: {cox_voinov: "
              "{microscopic_length: 1um}}}",
              "liquid.surface_tension=0.01 - x",
              "inlets=[{center: [0, 0, 1.8mm], direction: [0, 0, -1], radius: 0.5mm, speed: 0.15}]"}),
        2);
  }
  SECTION("a start with no liquid") {
    check_broken_run(with({"fill=null",
                           "inlets=[{center: [0, 0, 1.8mm], direction: [0, 0, -1], radius: 0.5mm, speed: 't "
                           "> 3ms ? 0.15 : 0'}]"}),
                     1);
  }
}

TEST_CASE("settling and the watch for a steady state go on across a break", "[slow]") {
  const std::vector<std::string> quarter{"scheme=sharp", "domain={min: [0, 0, -1], mirror: [x, y]}",
                                         "output={every: 1 s, series_every: 0.1 s}",
                                         "walls.0.contact_angle=80"};
  const auto with = [&](std::vector<std::string> settings) {
    settings.insert(settings.end(), quarter.begin(), quarter.end());
    return settings;
  };
  SECTION("settling") { check_broken_run(with({"time.settle_first=true"}), 13); }
  SECTION("steady") { check_broken_run(with({"time={end: 5 s, stop_when_steady: true}"}), 13); }
}

TEST_CASE("a finished run that is extended is the run that had the later end from the start") {
  const std::vector<std::string> settings{GENERATE("scheme=csf", "scheme=sharp"), "output.every=0.9ms",
                                          "output.series_every=0.3ms"};
  StoredRun unbroken(settings);
  unbroken.go();
  StoredRun extended(settings);
  CHECK(extended.go({"time.end=2.7ms"}).status == Status::finished);
  const std::string checkpoint = extended.read("checkpoint.h5");
  CHECK(extended.go({"time.end=0.0027"}).status == Status::finished);
  CHECK((extended.read("checkpoint.h5") == checkpoint));
  CHECK_THAT(extended.read("case.yaml"), ContainsSubstring("0.0027"));
  CHECK(extended.go().status == Status::finished);
  CHECK_THAT(extended.differences_from(unbroken), Catch::Matchers::Equals(""));
}

TEST_CASE("a changed case is refused by its key, and nothing is touched") {
  StoredRun run;
  run.go({}, 6);
  const std::string series = run.read("series.csv");
  const std::string summary = run.read("summary.json");
  CHECK_THAT(summary, ContainsSubstring("\"status\": \"interrupted\""));
  CHECK_THROWS_WITH(run.go({"walls.floor.contact_angle=61"}), ContainsSubstring("walls.floor.contact_angle"));
  CHECK_THROWS_WITH(require_resumable(run.read_setup({"spacing=0.1mm"})),
                    ContainsSubstring("spacing changed"));
  CHECK_THROWS_WITH(run.go({"time.end=0.1ms"}), ContainsSubstring("past time.end"));
  CHECK(run.read("series.csv") == series);
  CHECK(run.read("summary.json") == summary);
  CHECK(run.go({"spacing=200um", "time.max_step=0.1ms", "output.every=1ms"}).status == Status::finished);
}

TEST_CASE("a damaged checkpoint is named, and the run goes on from the previous one") {
  StoredRun unbroken;
  unbroken.go();
  StoredRun run;
  run.go({}, 2);
  run.go();
  std::string bytes = run.read("checkpoint.h5");
  bytes.resize(bytes.size() / 2);
  run.write("checkpoint.h5", bytes);

  SECTION("if that is whole") {
    CHECK(run.go({}, 1).status == Status::interrupted);
    CHECK_THAT(run.warnings, ContainsSubstring("checkpoint.h5 is damaged"));
    CHECK_FALSE(run.has("snapshot_000001.hdf"));
    CHECK_NOTHROW(Checkpoint(run.path / file_name::previous_checkpoint).verify());
    run.go();
    CHECK_THAT(run.differences_from(unbroken), Catch::Matchers::Equals(""));
  }
  SECTION("and otherwise the results are kept") {
    run.write("checkpoint.previous.h5", "");
    CHECK_THROWS_WITH(
        run.go(), ContainsSubstring("previous.h5 is damaged") && ContainsSubstring("RunOptions::overwrite"));
    CHECK_THAT(run.differences_from(unbroken), Catch::Matchers::Equals(""));
  }
}

TEST_CASE("without a checkpoint, only a run that was cut short starts again") {
  StoredRun run;
  run.go();
  const std::string series = run.read("series.csv");
  std::filesystem::remove(run.path / "checkpoint.h5");
  CHECK_THAT(run.go().report, ContainsSubstring("already complete"));
  CHECK_THROWS_WITH(run.go({"time.end=5ms"}), ContainsSubstring("has no checkpoint.h5"));

  run.write("summary.json", R"({"status": "running"})");
  CHECK_THROWS_WITH(run.go({"liquid.viscosity=1"}), ContainsSubstring("liquid.viscosity"));
  CHECK_THAT(run.go().report, ContainsSubstring("Finished"));
  CHECK(run.read("series.csv") == series);
}

TEST_CASE("a run goes on from a checkpoint that was copied without its folder") {
  StoredRun first;
  first.go({}, 6);
  StoredRun second;
  second.write("checkpoint.h5", first.read("checkpoint.h5"));
  CHECK(second.go().status == Status::finished);
  CHECK_THAT(second.warnings, ContainsSubstring("lost rows"));
  CHECK(second.read("series.csv").starts_with("time,step,"));
  CHECK(second.has("walls.hdf"));
}

TEST_CASE("a limit on wall time that is too short still lets each run take a step") {
  const StoredRun run;
  RunOptions options;
  options.resume = true;
  options.max_wall_time = 0;
  for (int steps = 1; steps <= 2; ++steps) {
    CHECK_THAT(run_case(run.read_setup(), options).report, ContainsSubstring("limit on wall time"));
    CHECK_THAT(run.read("summary.json"), ContainsSubstring("\"steps\": " + std::to_string(steps)));
  }
}

TEST_CASE("the wall clock leaves time for the slowest step and the slowest writing") {
  WallClock clock(600, 1000);
  clock.note_step(10);
  clock.note_step(1);
  CHECK_FALSE(clock.is_out_of_time(970));
  CHECK(clock.is_out_of_time(985));
  CHECK(clock.is_checkpoint_due(600));
  clock.note_checkpoint(600, 650);
  CHECK_FALSE(clock.is_checkpoint_due(1200));
  CHECK_FALSE(clock.is_out_of_time(850));
  CHECK(clock.is_out_of_time(930));
}

}  // namespace isph
