#include "isph/simulation/run.hpp"

#include <omp.h>

#include "advice/report.hpp"
#include "isph/advice/preflight.hpp"
#include "isph/core/errors.hpp"
#include "isph/simulation/schedule.hpp"
#include "isph/simulation/simulation.hpp"
#include "simulation/small_case.hpp"
#include "storage/scratch_folder.hpp"
#include "support/catch.hpp"

namespace isph {

TEST_CASE("the schedule writes on time and leaves no sliver of a step") {
  const double row_every = GENERATE(0.1, 1.0 / 3, 0.2501, 0.7, 3.0);
  const double end = GENERATE(5.0, 5.0001, 4.9999);
  constexpr double step = 0.01;
  Schedule schedule({.every = 1, .series_every = row_every, .directory = {}}, end);
  int snapshots = 0;
  int rows = 0;
  for (double time = 0; time < end;) {
    const Schedule::Stop stop = schedule.next(step);
    REQUIRE(stop.time - time >= step / 2);
    time = stop.time;
    if (stop.snapshot) CHECK(time == (++snapshots == 5 ? end : snapshots));
    if (stop.series_row && time < end) CHECK_THAT(time, WithinAbs(++rows * row_every, step / 2));
  }
  CHECK(snapshots == 5);
  CHECK(rows == static_cast<int>((end - step / 2) / row_every));
}

TEST_CASE("steps up to a time are equal and land on it exactly") {
  const Case setup = small_case({"time.max_step=0.03ms"});
  Simulation simulation(setup, lay_out(setup));
  for (int step = 1; step <= 4; ++step) {
    simulation.step_toward(1e-4);
    CHECK_THAT(simulation.time(), WithinRel(step * 2.5e-5, 1e-12));
  }
  CHECK(simulation.time() == 1e-4);
}

TEST_CASE("each fill's velocity is set where its particles are") {
  const Case setup =
      small_case({"walls=[]",
                  "fill=[{sphere: {center: [0, 0, 0], radius: 1mm}, velocity: [10 * z, 0, 0]}, "
                  "{sphere: {center: [0, 5mm, 0], radius: 0.6mm}, velocity: [0, -1, 0]}]"});
  const Simulation simulation(setup, lay_out(setup));
  const Particles& particles = simulation.state().particles;
  double error = 0;
  for (int i = 0; i < particles.liquid_count(); ++i) {
    const Vec3 position = particles.position[i] * setup.spacing;
    const Vec3 expected = position.y() < 2e-3 ? Vec3(10 * position.z(), 0, 0) : Vec3(0, -1, 0);
    error = std::max(
        error,
        (particles.velocity[i] * simulation.model().scales.unit(dimension::velocity) - expected).norm());
  }
  CHECK(error < 1e-6);
}

TEST_CASE("cases that differ only in scale are one case to the solver") {
  const Model small = make_model(small_case({"gravity=[0, 0, -10]"}));
  const Model large =
      make_model(small_case({"gravity=[0, 0, -1e-3]", "spacing=20mm", "liquid.viscosity=0.5"}));
  CHECK_THAT(large.viscosity, WithinRel(small.viscosity, 1e-12));
  CHECK_THAT(large.gravity(0).z(), WithinRel(small.gravity(0).z(), 1e-12));
  CHECK_THAT(small.scales.unit(dimension::tension), WithinRel(0.01, 1e-12));
  const Model falling = make_model(small_case({"gravity=[0, 0, -10]", "liquid.surface_tension=0"}));
  CHECK_THAT(falling.gravity(0).z(), WithinRel(-1, 1e-12));
}

TEST_CASE("a step that fails leaves the last good state, and says when and what to try") {
  Case setup = small_case();
  bool is_broken = false;
  // Not a number, or so strong that the step collapses.
  const double wild = GENERATE(NAN, -1e12);
  setup.gravity.at = [&](double /*time*/) { return Vec3(0, 0, is_broken ? wild : 0); };
  Simulation simulation(setup, lay_out(setup));
  while (simulation.time() < 1e-3) simulation.step_toward(1e-3);
  is_broken = true;
  std::string message;
  try {
    while (simulation.time() < 4e-3) simulation.step_toward(4e-3);
  } catch (const SolverError& error) {
    message = describe_failure(simulation, error);
  }
  CHECK_THAT(message, ContainsSubstring("diverged after t = 1") && ContainsSubstring("time.max_step"));
  is_broken = false;
  CHECK(simulation.time() < 1.5e-3);
  CHECK(value_of(simulation.measure(), "max_speed").value_or(NAN) < 1e10);
}

TEST_CASE("a formula that has no value stops the run, and no shorter step is advised") {
  const ScratchFolder folder;
  Case setup = small_case(
      {"scheme=sharp",
       "inlets=[{name: pump, center: [0, 0, 0], direction: [0, 0, 1], radius: 0.5mm, speed: 0.05}]"});
  setup.output.directory = folder.path;
  setup.walls[0].wetting = {[](const Vec3& /*point*/, double time) { return time < 2.5e-3 ? 60 : NAN; }, {}};
  const RunResult result = run_case(setup);
  CHECK(result.status == Status::diverged);
  CHECK_THAT(result.report,
             ContainsSubstring("angle on the wall 'floor' is not finite") && !ContainsSubstring("max_step"));

  // The effects' own state goes back to the last good step with the particles.
  Simulation simulation(setup, lay_out(setup));
  const double start = value_of(simulation.measure(), "volume").value_or(NAN);
  const auto go_on = [&] {
    while (simulation.time() < 4e-3) simulation.step_toward(4e-3);
  };
  CHECK_THROWS_AS(go_on(), Impasse);
  const Measurements last = simulation.measure();
  CHECK_THAT(value_of(last, "pump.delivered_volume").value_or(NAN),
             WithinRel(value_of(last, "volume").value_or(NAN) - start, 1e-9));
}

TEST_CASE("the kept state follows a scheme's own snapshot fields, and a change of count") {
  State state;
  Declared<Vectors> extra{state.particles, {"extra", Lifetime::persistent, dimension::none}};
  state.particles.add_liquid(600);
  KeptState kept(state);
  state.particles.rearrange(std::vector<int>(300, 0), 300);
  extra.set(299, {1, 2, 3});
  state.step = 9;
  kept.update();
  extra.set(299, Vec3::Zero());
  CHECK(kept.state().particles.liquid_count() == 300);
  CHECK(kept.state().step == 9);
  CHECK(kept.state().particles.field_named<Vectors>("extra")[299] == Vec3(1, 2, 3));
}

TEST_CASE("a run writes the same measurements on any number of threads, and reports the exact cap") {
  const ScratchFolder folder;
  const int usual = omp_get_max_threads();
  for (const int threads : {1, 3}) {
    omp_set_num_threads(threads);
    Case setup = small_case({"spacing=0.125mm", "time.end=2ms"});
    setup.output.directory = folder.path / std::to_string(threads);
    const RunResult result = run_case(setup);
    CHECK(result.status == Status::finished);
    CHECK_THAT(result.report, ContainsSubstring("exact cap") && ContainsSubstring("60.0 degrees"));
  }
  omp_set_num_threads(usual);
  CHECK(std::ranges::count(folder.read("1/series.csv"), '\n') == 4);
  CHECK(folder.read("1/series.csv") == folder.read("3/series.csv"));
}

TEST_CASE("a run stops when all its liquid has left") {
  const ScratchFolder folder;
  Case setup = small_case({"walls=[]", "fill.0.velocity=[2, 0, 0]", "domain={max: [1mm, 1, 1]}"});
  setup.output.directory = folder.path;
  CHECK(run_case(setup).status == Status::stopped);
  CHECK_THAT(folder.read("summary.json"),
             ContainsSubstring("\"particles\": 0") && ContainsSubstring("\"max_speed\": null"));
}

TEST_CASE("a case too large for memory is refused before anything is written") {
  const ScratchFolder folder;
  Case setup = small_case({"spacing=10nm"});
  setup.output.directory = folder.path / "results";
  CHECK_THROWS_WITH(run_case(setup),
                    ContainsSubstring("too large") && ContainsSubstring("Raise the spacing"));
  CHECK_FALSE(folder.has("results"));
}

}  // namespace isph
