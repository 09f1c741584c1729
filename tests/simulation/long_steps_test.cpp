// What long steps must not change. Each case is run in both kinds of step, or has an exact answer.
#include "simulation/case_readings.hpp"
#include "support/catch.hpp"

namespace isph {
namespace {

using Catch::Matchers::WithinRel;

const std::string half_ball = "domain={min: [-1, 0, -1], mirror: [y]}";
const std::string round_drop = "geometry=axisymmetric";

/// The small case, at rest on a wall of 90 degrees unless the settings say otherwise.
class SlowRun {
 public:
  explicit SlowRun(std::vector<std::string> settings, bool long_steps = true)
      : setup_(read(std::move(settings), long_steps)), simulation_(setup_, lay_sites(setup_)) {}

  SlowRun& advance_to(double time) {
    while (simulation_.time() < time) simulation_.step_toward(time);
    return *this;
  }
  [[nodiscard]] double operator[](std::string_view name) {
    return value_of(simulation_.measure(), name).value_or(NAN);
  }
  /// The step that it would take now, over the capillary one.
  [[nodiscard]] double stretch() const {
    return simulation_.longest_step() /
           (simulation_.scheme().step_limit().step * simulation_.model().scales.time);
  }

 private:
  static Case read(std::vector<std::string> settings, bool long_steps) {
    settings.insert(settings.begin(), {"scheme=sharp", "liquid.viscosity=0.005", "walls.0.contact_angle=90",
                                       "time.end=100", "output={every: 100, series_every: 10}"});
    settings.emplace_back(long_steps ? "time.long_steps=true" : "time.long_steps=false");
    return small_case(settings);
  }

  Case setup_;
  Simulation simulation_;
};

}  // namespace

TEST_CASE("a pulse that is far shorter than a long step is not stepped over") {
  const std::string pulse =
      "inlets=[{name: in, center: [0, 0, 0], direction: [0, 0, 1], radius: 0.6mm, "
      "flow_rate: 't > 50 && t < 50.01 ? 5e-8 : 0'}]";
  SlowRun run({round_drop, "spacing=0.125mm", pulse});
  CHECK(run.advance_to(40).stretch() > 300);
  CHECK_THAT(run.advance_to(60)["in.delivered_volume"], WithinRel(5e-10, 0.06));
}

TEST_CASE("after a long rest, a drop answers a sudden change as it does in short steps") {
  const std::string change =
      GENERATE("walls.0.contact_angle='t < @ ? 90 : 60'", "gravity=[0, 0, 't < @ ? 0 : -20']",
               "walls.0.motion={velocity: [0, 0, 't < @ ? 0 : 0.03']}");
  INFO(change);
  const auto at = [&](const char* time) { return std::string(change).replace(change.find('@'), 1, time); };
  SlowRun late({round_drop, "spacing=0.125mm", at("50")});
  SlowRun early({round_drop, "spacing=0.125mm", at("0.2")}, false);
  CHECK(late.advance_to(40).stretch() > 300);
  const double start = early.advance_to(0.2)["centroid_z"];
  CHECK_THAT(late.advance_to(50.01)["centroid_z"] - start,
             WithinRel(early.advance_to(0.21)["centroid_z"] - start, 0.05));
}

TEST_CASE("liquid that moves by itself is not slowed") {
  SECTION("a faint ringing") {
    SlowRun run({"walls=[]", round_drop, "spacing=0.125mm", "liquid.viscosity=1e-4",
                 "fill.0.velocity=[-0.1 * x, -0.1 * y, 0.2 * z]"});
    for (int row = 1; row <= 10; ++row) CHECK(run.advance_to(0.03 * row).stretch() <= 1.0001);
  }
  SECTION("a slide under a faint pull that sets in late, and that nothing resists") {
    SlowRun late({half_ball, "gravity=['t < 20 ? 0 : 0.01', 0, 0]"});
    SlowRun early({half_ball, "gravity=[0.01, 0, 0]"}, false);
    CHECK(late.advance_to(10).stretch() > 100);
    CHECK_THAT(late.advance_to(20.2)["velocity_x"], WithinRel(early.advance_to(0.2)["velocity_x"], 0.05));
  }
  SECTION("a slow fall") {
    SlowRun run({"walls=[]", round_drop, "gravity=[0, 0, -1e-6]"});
    CHECK_THAT(run.advance_to(1)["velocity_z"], WithinRel(-1e-6, 0.01));
  }
}

TEST_CASE("pressures and forces are the true ones in a long step") {
  // The flow of a pipe under a meniscus, whose drop of pressure is a thousandth of the capillary one.
  const std::string outside = "{cylinder: {from: [0, 0, -2mm], to: [0, 0, 9mm], radius: 2mm}}";
  const std::string bore = "{cylinder: {from: [0, 0, 0], to: [0, 0, 10mm], radius: 1mm}}";
  const std::vector<std::string> pipe{
      round_drop,
      "spacing=0.125mm",
      "gravity=[0, 0, -1e-3]",
      "walls=[{name: pipe, contact_angle: 90, difference: [" + outside + ", " + bore + "]}]",
      "fill=[{cylinder: {from: [0, 0, 0], to: [0, 0, 6mm], radius: 1mm}}]",
      "inlets=[{center: [0, 0, 0], direction: [0, 0, 1], radius: 1mm, speed: 2e-5}]",
      "probes=[{name: low, point: [0, 0, 2mm]}, {name: high, point: [0, 0, 4mm]}]"};
  SlowRun run(pipe);
  run.advance_to(20);
  double drop = 0;
  constexpr int rows = 20;
  for (int row = 1; row <= rows; ++row) {
    CHECK(run.advance_to(20 + 0.5 * row).stretch() > 10);
    drop += (run["low.pressure"] - run["high.pressure"]) / rows;
  }
  const double by_weight = 1000 * 1e-3 * 2e-3;
  CHECK_THAT(drop - by_weight, WithinRel(8 * 0.005 * 2e-5 * 2e-3 / 1e-6, 0.1));

  SlowRun resting({round_drop, "spacing=0.125mm", "gravity=[0, 0, -9.81]"});
  CHECK(resting.advance_to(20).stretch() > 100);
  CHECK_THAT(resting["floor.force_z"], WithinRel(-9810 * resting["volume"], 0.002));
}

TEST_CASE("a slow push finds the threshold of sliding that a short-stepped one does", "[slow]") {
  const auto push_at_release = [](const std::string& push, double interval, bool long_steps) {
    SlowRun run({half_ball, "walls.0.contact_angle={advancing: 105, receding: 75, dynamic: none}",
                 "gravity=['" + push + "', 0, 0]"},
                long_steps);
    for (double time = interval; run.advance_to(time)["velocity_x"] < 1e-3 || time < 0.5;) time += interval;
    return run["gravity_x"];
  };
  CHECK_THAT(push_at_release("min(5 * t, 2.5 + 0.05 * t)", 0.2, true),
             WithinRel(push_at_release("min(5 * t, 2.5 + 0.25 * t)", 0.04, false), 0.03));
}

}  // namespace isph
