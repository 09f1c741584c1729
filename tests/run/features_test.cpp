#include <cmath>
#include <set>
#include <utility>

#include "isph/advice/preflight.hpp"
#include "isph/core/errors.hpp"
#include "isph/simulation/check.hpp"
#include "isph/simulation/simulation.hpp"
#include "run/stored_run.hpp"
#include "support/catch.hpp"

namespace isph {
namespace {

double measured(Simulation& simulation, std::string_view name) {
  return value_of(simulation.measure(), name).value_or(NAN);
}

std::string fill_from(const StoredRun& run) { return "fill=[{from: " + run.path.string() + "}]"; }

}  // namespace

TEST_CASE("the model states walls' laws, inlets and probes in solver units") {
  const Case setup =
      small_case({"scheme=sharp", "walls.0.contact_angle={advancing: 90 + 1e4 * x + 1e3 * t, receding: 45}",
                  "walls.0.motion={velocity: [100 * t, 0, 0]}", "liquid.surface_tension=0.01 - x",
                  "inlets=[{center: [0, 0, 3mm], direction: [0, 0, -1], radius: 0.6mm, speed: 0.5}]",
                  "probes=[{name: p, point: [0, 0, 0.4mm]}]"});
  const Model model = make_model(setup);
  const double millisecond = 1e-3 / model.scales.time;
  const double speed = model.scales.unit(dimension::velocity);
  const Wetting wetting = model.walls[0].wetting.value_or(Wetting{});
  CHECK_THAT(wetting.advancing({5, 0, 0}, millisecond), WithinRel(to_radians(101), 1e-12));
  CHECK_THAT(wetting.receding({5, 0, 0}, 0), WithinRel(pi / 4, 1e-12));
  CHECK_THAT(model.walls[0].motion.value_or(Motion{}).velocity(millisecond).x() * speed,
             WithinRel(0.1, 1e-12));
  CHECK_THAT(model.varying_tension({5, 0, 0}, 0) * model.scales.unit(dimension::tension),
             WithinRel(0.009, 1e-12));
  CHECK_THAT(model.inlets[0].flow_rate(0) / (pi * 9) * speed, WithinRel(0.5, 1e-12));
  CHECK_THAT(model.probes[0].point.z(), WithinRel(2, 1e-12));
  CHECK_THAT(inflow_volume(setup), WithinRel(0.5 * pi * 0.36e-6 * 4e-3, 1e-9));
  CHECK_THAT(describe_case(setup), ContainsSubstring("receding 45 degrees") &&
                                       ContainsSubstring("moves at up to 0.4 m/s") &&
                                       ContainsSubstring("probe") && ContainsSubstring("inflow"));
}

TEST_CASE("without tension, a moving wall sets the unit of time") {
  const Model model = make_model(
      small_case({"scheme=sharp", "liquid.surface_tension=0", "walls.0.motion={velocity: [2, 0, 0]}"}));
  CHECK_THAT(model.scales.unit(dimension::velocity), WithinRel(2, 1e-12));
}

TEST_CASE("inlets and probes that cannot work draw warnings") {
  CHECK_THAT(describe_case(small_case(
                 {"scheme=sharp", "probes=[{name: p, point: [0, 0, -1mm]}]",
                  "inlets=[{center: [0, 0, 0], direction: [0, 0, -1], radius: 0.3mm, speed: 1}]"})),
             ContainsSubstring("'p' lies inside 'floor'") && ContainsSubstring("1.5 spacings in radius") &&
                 ContainsSubstring("opens inside 'floor'"));
}

TEST_CASE("a thin plate draws no warning in sharp") {
  CHECK_THAT(
      describe_case(small_case({"scheme=sharp", "walls=[{box: {min: [-1, -1, -0.1mm], max: [1, 1, 0]}}]"})),
      !ContainsSubstring("spacings thick"));
}

TEST_CASE("check warns of more particles than one process can number") {
  CHECK_THAT(describe_case(small_case({"spacing=1um"})), ContainsSubstring("needs 5 MPI ranks"));
}

TEST_CASE("a run stops at the first row that meets its condition, and goes on if that is changed") {
  StoredRun run({"gravity=[9.81 * sind(1e4 * t), 0, -9.81 * cosd(1e4 * t)]"});
  const RunResult result = run.go({"time.stop_when=tilt > 15"});
  CHECK(result.status == Status::stopped);
  CHECK_THAT(result.report,
             ContainsSubstring("'tilt > 15' at t = 2 ms") && ContainsSubstring("20.0 degrees"));
  CHECK_THAT(run.go({"time.stop_when=tilt > 15"}).report, ContainsSubstring("at t = 2 ms"));
  CHECK_THAT(run.go({"time.stop_when=tilt > 25"}).report, ContainsSubstring("at t = 3 ms"));
  // csf has no forces, and an empty value meets no condition.
  CHECK(run.go({"time.stop_when=floor.force_x < 1"}).status == Status::finished);
}

TEST_CASE("a condition on an unknown measurement is refused before anything is written") {
  StoredRun run({"time.stop_when=floor.hieght < 1"});
  CHECK_THROWS_WITH(run.go(), ContainsSubstring("did you mean 'floor.height'"));
  CHECK(std::filesystem::is_empty(run.path));
  CHECK_THROWS_AS(describe_case(run.read_setup()), InputError);
}

TEST_CASE("settling brings water to its angle before t = 0, and then sets it moving", "[slow]") {
  const Case setup = small_case({"scheme=sharp", "liquid=water", "spacing=0.15mm", "time.settle_first=true",
                                 "domain={min: [0, 0, -1], mirror: [x, y]}", "fill.0.velocity=[0, 0, 0.01]"});
  Simulation simulation(setup, lay_out(setup));
  CHECK(measured(simulation, "floor.cap_angle") > 85);
  while (simulation.is_settling()) simulation.step_settling();
  CHECK_FALSE(simulation.settling().gave_up());
  CHECK(simulation.time() == 0);
  CHECK(simulation.state().step == 0);
  CHECK_THAT(measured(simulation, "floor.cap_angle"), WithinAbs(60, 3));
  CHECK_THAT(measured(simulation, "max_speed"), WithinRel(0.01, 1e-6));
}

TEST_CASE("the base radius is that of the wetted area while a drop draws back", "[slow]") {
  const Case setup =
      small_case({"scheme=sharp", "liquid=water", "spacing=0.1mm", "walls.0.contact_angle=120",
                  "domain={min: [0, 0, -1], mirror: [x, y]}",
                  "fill=[{sphere: {center: [0, 0, 1.1mm], radius: 1mm}, velocity: [0, 0, -0.85]}]"});
  Simulation simulation(setup, lay_out(setup));
  double last_radius = HUGE_VAL;
  for (const double time : {3e-3, 3.5e-3, 4e-3, 4.5e-3, 5e-3}) {
    while (simulation.time() < time) simulation.step_toward(time);
    const double radius = measured(simulation, "floor.base_radius");
    CHECK_THAT(radius, WithinRel(std::sqrt(4 * measured(simulation, "floor.wetted_area") / pi), 0.04));
    CHECK(radius < std::exchange(last_radius, radius));
  }
}

TEST_CASE("settling is given up, with a warning, if the liquid keeps moving", "[slow]") {
  StoredRun run(
      {"scheme=sharp", "spacing=0.4mm", "walls=[]", "gravity=[0, 0, -1]", "time.settle_first=true"});
  CHECK(run.go().status == Status::finished);
  CHECK_THAT(run.warnings, ContainsSubstring("settle_first gave up"));
}

TEST_CASE("an axisymmetric run starts another, or one in three dimensions") {
  const std::vector<std::string> shared{"scheme=sharp", "spacing=0.125mm"};
  StoredRun earlier(shared);
  const std::vector<std::string> round{"geometry=axisymmetric", "fill.0.velocity=[0, 0, 0]"};
  earlier.go(round);
  Simulation last(earlier.read_setup(round), Checkpoint(earlier.path / "checkpoint.h5"));
  const auto [setting, share] =
      GENERATE(table<std::string, double>({{"geometry=axisymmetric", 1},
                                           {"geometry=3d", 1},
                                           {"domain={min: [0, 0, -1], mirror: [x, y]}", 0.25}}));
  const Case setup = small_case({shared[0], shared[1], fill_from(earlier), setting});
  Simulation next(setup, lay_out(setup));
  CHECK_THAT(measured(next, "volume"), WithinRel(share * measured(last, "volume"), 0.005));
  CHECK_THAT(measured(next, "kinetic_energy"), WithinRel(share * measured(last, "kinetic_energy"), 0.02));
  const Particles& particles = next.state().particles;
  const std::set<std::int64_t> ids(particles.id.data(), particles.id.data() + particles.liquid_count());
  CHECK(std::ssize(ids) == particles.liquid_count());
  CHECK(*ids.rbegin() < next.state().next_id);

  while (next.time() < 2e-3) next.step_toward(2e-3);
  while (last.time() < 6e-3) last.step_toward(6e-3);
  for (const char* name : {"floor.height", "floor.base_radius", "core_pressure"})
    CHECK_THAT(measured(next, name), WithinRel(measured(last, name), 0.02));
  CHECK_THROWS_WITH(lay_out(small_case({shared[0], shared[1], fill_from(earlier), "geometry=planar"})),
                    ContainsSubstring("whose geometry is axisymmetric"));
}

TEST_CASE("a fill from an earlier run") {
  StoredRun earlier({"scheme=sharp", "fill.0.velocity=[0.05, 0, 0]"});
  earlier.go();
  Simulation last(earlier.read_setup(), Checkpoint(earlier.path / "checkpoint.h5"));
  const auto start = [&](std::vector<std::string> settings) {
    settings.insert(settings.begin(), {"scheme=sharp", fill_from(earlier)});
    const Case setup = small_case(settings);
    return std::make_unique<Simulation>(setup, lay_out(setup));
  };

  SECTION("keeps its shape, velocity and pressure in other units") {
    const auto next = start({"liquid.surface_tension=0.07", "liquid.density=800"});
    CHECK(next->time() == 0);
    for (const char* name : {"volume", "centroid_x", "velocity_x", "mean_pressure", "floor.height"})
      CHECK_THAT(measured(*next, name), WithinRel(measured(last, name), 1e-4));
  }
  SECTION("may be given a velocity") {
    CHECK_THAT(measured(*start({"fill.0.velocity=[0, 2, 0]"}), "velocity_y"), WithinRel(2, 1e-6));
  }
  SECTION("may not be given one through a mirror plane") {
    const std::string half = "domain={min: [-1, 0, -1], mirror: [y]}";
    CHECK_THROWS_WITH(start({half, "fill.0.velocity=[0, 2, 0]"}),
                      ContainsSubstring("velocity contradicts the mirror plane"));
    CHECK_NOTHROW(start({half, "fill.0.velocity=[2, 10 * y, 0]"}));
  }
  SECTION("loses what a new wall covers") {
    const auto next = start({"walls.1={name: side, plane: {point: [0, 0, 0], normal: [0, 1, 0]}}"});
    CHECK_THAT(measured(*next, "volume"), WithinRel(measured(last, "volume") / 2, 0.03));
    CHECK_THROWS_WITH(start({"walls.0.plane.point=[0, 0, 1]"}), ContainsSubstring("none of the"));
  }
  SECTION("counts once where other fills overlap it, and all ids differ") {
    const std::string dome = "{sphere: {center: [0, 0, 0], radius: 1.6mm}}";
    const auto next = start({"fill.1=" + dome});
    CHECK_THAT(measured(*next, "volume"),
               WithinRel(measured(*start({"fill=[" + dome + "]"}), "volume"), 0.08));
    const Particles& particles = next->state().particles;
    const std::set<std::int64_t> ids(particles.id.data(), particles.id.data() + particles.liquid_count());
    CHECK(std::ssize(ids) == particles.liquid_count());
    CHECK(*ids.rbegin() < next->state().next_id);
    next->step_toward(1e-3);
    CHECK(measured(*next, "max_speed") < 0.2);
  }
  SECTION("is refused if it cannot be meant") {
    CHECK_THROWS_WITH(start({"spacing=0.1mm"}), ContainsSubstring("whose spacing is 0.2 mm"));
    CHECK_THROWS_WITH(start({"scheme=csf"}), ContainsSubstring("whose scheme is sharp"));
    CHECK_THROWS_WITH(start({"fill=[{from: no/such/folder}]"}), ContainsSubstring("is not a folder"));
    const StoredRun empty;
    CHECK_THROWS_WITH(start({fill_from(empty)}), ContainsSubstring("has no checkpoint.h5"));
    CHECK_THROWS_WITH(earlier.go({"fill.1={from: " + earlier.path.string() + "}"}),
                      ContainsSubstring("own folder"));
  }
}

TEST_CASE("a drop keeps its number when an earlier one leaves, and the larger keeps it in a merger") {
  const Case setup =
      small_case({"scheme=sharp", "walls=[]", "domain={min: [-1, -1, -3mm]}",
                  "fill=[{sphere: {center: [0, 0, -2.2mm], radius: 0.6mm}, velocity: [0, 0, -0.6]}, "
                  "{sphere: {center: [0, 0, 0], radius: 0.6mm}, velocity: [0, 0, 0.1]}, {sphere: {center: "
                  "[0, 0, 2.2mm], radius: 0.8mm}}]"});
  Simulation simulation(setup, lay_out(setup));
  const auto drops_at = [&](double time) {
    while (simulation.time() < time) simulation.step_toward(time);
    return simulation.follow_drops();
  };
  const std::vector<Drop> first = drops_at(0);
  REQUIRE(first.size() == 3);
  CHECK_THAT(first[0].velocity.z(), WithinRel(-0.6, 1e-6));
  const std::vector<Drop> second = drops_at(3e-3);
  REQUIRE(second.size() == 2);
  CHECK(second[0].number == 1);
  CHECK_THAT(second[0].centroid.z(), WithinAbs(0.3e-3, 1e-5));
  const std::vector<Drop> third = drops_at(12e-3);
  REQUIRE(third.size() == 1);
  CHECK(third[0].number == 2);
  CHECK_THAT(third[0].volume, WithinRel(first[1].volume + first[2].volume, 1e-12));
}

}  // namespace isph
