// Liquids as thin as water, in which nothing hides an error in energy or momentum.
#include <fmt/format.h>

#include <random>

#include "isph/measure/cap.hpp"
#include "simulation/case_readings.hpp"
#include "support/catch.hpp"

namespace isph {
namespace {

const std::string water = "liquid={density: 1000, viscosity: 0.001, surface_tension: 0.072}";
const std::string quarter = "domain={min: [0, 0, -1], mirror: [x, y]}";
/// Of water, for a radius of 1 mm, in m/s.
const double capillary_speed = std::sqrt(0.072);

/// A run of the small case under `sharp` that is read as it goes.
class Watched {
 public:
  explicit Watched(std::vector<std::string> settings) : simulation_(start(std::move(settings))) {
    while (simulation_->is_settling()) simulation_->step_settling();
    measurements_ = simulation_->measure();
  }

  void advance_to(double time) {
    while (simulation_->time() < time) simulation_->step_toward(time);
    measurements_ = simulation_->measure();
  }
  [[nodiscard]] double operator[](std::string_view name) const {
    return value_of(measurements_, name).value_or(NAN);
  }
  [[nodiscard]] Vec3 centroid() const {
    return {(*this)["centroid_x"], (*this)["centroid_y"], (*this)["centroid_z"]};
  }
  [[nodiscard]] double rms_speed() const {
    return std::sqrt(2 * (*this)["kinetic_energy"] / (1000 * (*this)["volume"]));
  }
  [[nodiscard]] double energy() const {
    return (*this)["kinetic_energy"] + (*this)["surface_energy"] + (*this)["potential_energy"];
  }

 private:
  static std::unique_ptr<Simulation> start(std::vector<std::string> settings) {
    settings.insert(settings.begin(), {"scheme=sharp", water});
    Case setup = small_case(settings);
    setup.time.long_steps = false;  // they would give an error fewer steps to grow in
    return std::make_unique<Simulation>(setup, lay_sites(setup));
  }

  std::unique_ptr<Simulation> simulation_;
  Measurements measurements_;
};

/// A wall whose top is at z = 0, and the angles at which a half ball of 1 mm finds rest on it.
struct Support {
  std::string shape;
  int least_angle;
  int most_angle;
};

}  // namespace

TEST_CASE("a drop of any liquid rests on any wall, at any tilt to the lattice", "[slow]") {
  MeshFiles files;
  const std::string floor = "plane: {point: [0, 0, 0], normal: [0, 0, 1]}";
  const std::vector<Support> supports{
      {floor, 10, 60},
      {floor, 60, 140},
      {floor, 140, 175},
      {"box: {min: [-1.1mm, -1.1mm, -2mm], max: [1.1mm, 1.1mm, 0]}", 20, 70},
      {"cylinder: {from: [0, 0, -2mm], to: [0, 0, 0], radius: 1mm}", 20, 80},
      {"union: [" + floor + ", plane: {point: [-0.5mm, 0, 0], normal: [1, 0, 0]}]", 60, 110},
      {"sphere: {center: [0, 0, -2mm], radius: 2mm}", 40, 130},
      {files.sheet(), 50, 130}};
  const int seed = GENERATE(range(0, 8));
  // The engine's output is fixed by the standard, but that of the distributions is not.
  std::mt19937 engine(seed);
  const auto uniform = [&](double low, double high) {
    return std::lerp(low, high, static_cast<double>(engine()) / 0x1p32);
  };
  const Support& support = supports[seed % supports.size()];
  const double angle = uniform(support.least_angle, support.most_angle);
  const double viscosity = 1e-3 * std::pow(30, std::max(uniform(-1, 1), 0.0));
  const Eigen::AngleAxisd turn(uniform(0, pi / 2),
                               Eigen::AngleAxisd(uniform(0, 2 * pi), Vec3::UnitZ()) * Vec3::UnitX());
  // A drop on top of a ball would roll off, and a weightless one would jump from a wall that repels it.
  const bool has_weight = !support.shape.starts_with("sphere") && (uniform(0, 1) < 0.5 || angle > 110);
  const Vec3 gravity = turn * Vec3(0, 0, has_weight ? -9.81 : 0);
  const std::string rotation = fmt::format("rotate: {{axis: [{}, {}, 0], angle: {}}}", turn.axis().x(),
                                           turn.axis().y(), to_degrees(turn.angle()));
  CAPTURE(seed, support.shape, angle, viscosity, has_weight, rotation);

  constexpr double spacing = 1e-3 / 6;
  constexpr double span = 0.25;
  Watched run({fmt::format("liquid.viscosity={}", viscosity), fmt::format("spacing={}", spacing),
               fmt::format("gravity=[{}, {}, {}]", gravity.x(), gravity.y(), gravity.z()),
               fmt::format("walls=[{{{}, {}, contact_angle: {}}}]", support.shape, rotation, angle),
               fmt::format("fill=[{{intersection: [sphere: {{center: [0, 0, 0], radius: 1mm}}, plane: "
                           "{{point: [0, 0, 0], normal: [0, 0, -1]}}], {}}}]",
                           rotation),
               "time.settle_first=true"});
  run.advance_to(span);
  const Vec3 place = run.centroid();
  run.advance_to(3 * span);
  CHECK(run.rms_speed() < 1e-3 * capillary_speed);
  CHECK((run.centroid() - place).norm() / (2 * span) < 0.1 * spacing);
}

TEST_CASE("a drop on steps that are finer than the spacing comes to rest", "[slow]") {
  Watched run(
      {quarter, "spacing=1mm/6",
       "walls=[{union: [plane: {point: [0, 0, 0], normal: [0, 0, 1]}, {union: [{box: {min: [-0.07mm, -3mm, "
       "-0.07mm], max: [0.07mm, 3mm, 0.07mm]}, rotate: {axis: [0, 1, 0], angle: 45}}], repeat: {count: [25, "
       "1, 1], "
       "pitch: [0.2mm, 0, 0]}, translate: [-2.4mm, 0, 0]}], contact_angle: 60}]"});
  run.advance_to(0.5);
  CHECK(run.rms_speed() < 1e-3 * capillary_speed);
}

TEST_CASE("a wall does nothing to a drop that is a spacing clear of it") {
  const int angle = GENERATE(20, 180);
  Watched run({quarter, "spacing=1mm/6", "fill=[sphere: {center: [0, 0, 7mm/6], radius: 1mm}]",
               fmt::format("walls.0.contact_angle={}", angle)});
  const double height = run["centroid_z"];
  run.advance_to(0.02);
  CHECK_THAT(run["centroid_z"], WithinAbs(height, 1e-6));
  CHECK(run["floor.wetted_area"] == 0);
}

TEST_CASE("a wave keeps its momentum over a bed with free slip") {
  Watched run({"domain={min: [0, 0, -1mm], max: [4mm, 0.8mm, 4mm], periodic: [x, y]}",
               "gravity=[0, 0, -9.81]", "walls.0.slip=free",
               "fill=[{box: {min: [0, 0, 0], max: [4mm, 0.8mm, 1mm]}, velocity: [0.05 + 0.05 * sin(2 * pi * "
               "x / 4mm), 0, 0]}]"});
  const double speed = run["velocity_x"];
  run.advance_to(0.05);
  CHECK_THAT(run["velocity_x"], WithinRel(speed, 1e-3));
}

TEST_CASE("a cap starts at its own angle whatever its wall's is, and weighs no more than it should") {
  const auto [start, wall] = GENERATE(table<int, int>({{90, 60}, {150, 60}, {40, 120}, {120, 30}}));
  CAPTURE(start, wall);
  const Watched run({quarter, "spacing=0.1mm", "gravity=[0, 0, -9.81]",
                     fmt::format("walls.0.contact_angle={}", wall),
                     fmt::format("fill=[cap: {{wall: floor, volume: 0.5uL, angle: {}}}]", start)});
  CHECK_THAT(run["floor.contact_angle"], WithinAbs(start, 2));
  CHECK_THAT(run["floor.base_radius"], WithinRel(spherical_cap(2e-9, to_radians(start)).base_radius, 0.03));
  // It is being released, so it presses with less than its weight.
  CHECK_THAT(-run["floor.force_z"] / (9810 * run["volume"]), WithinAbs(0.5, 0.6));
}

TEST_CASE("a ringing drop loses energy at the rate of Lamb's theory, and books it as viscous") {
  constexpr double viscosity = 0.005;
  Watched run({"walls=[]", "domain={min: [0, 0, 0], mirror: [x, y, z]}", "spacing=1mm/8",
               fmt::format("liquid.viscosity={}", viscosity),
               "fill.0.velocity=[-100 * x, -100 * y, 200 * z]"});
  const double at_stake = run["kinetic_energy"];
  const double first = run.energy();
  CHECK(run["viscous_dissipation"] == 0);
  CHECK(run["numerical_dissipation"] == 0);
  CHECK_THAT(run["surface_energy"], WithinRel(0.072 * run["surface_area"], 1e-9));
  constexpr double end = 0.0166;  // two periods
  for (int sample = 1; sample <= 4; ++sample) {
    run.advance_to(sample * end / 4);
    CHECK(run.energy() < first);
    // The velocity is half a step behind the shape, and the area is good to a few parts in a thousand.
    CHECK(std::abs(run["numerical_dissipation"]) < 0.07 * at_stake + 0.004 * run["surface_energy"]);
  }
  CHECK_THAT(run["viscous_dissipation"],
             WithinRel(at_stake * (1 - std::exp(-10 * viscosity / 1e-3 * end)), 0.15));
}

TEST_CASE(
    "the budget has the energy of wetting and of height, and no remainder where something drives the "
    "liquid") {
  const Watched still({"gravity=[0, 0, -9.81]", "walls.0.contact_angle='x > 0 ? 60 : 90'"});
  CHECK_THAT(still["surface_energy"],
             WithinRel(0.072 * (still["surface_area"] - still["floor.wetted_area"] / 4), 0.005));
  CHECK_THAT(still["potential_energy"], WithinRel(9810 * still["volume"] * still["centroid_z"], 1e-9));
  CHECK(still["numerical_dissipation"] == 0);
  const Watched dragged({"walls.0.motion={velocity: [0.01, 0, 0]}"});
  CHECK(std::isnan(dragged["numerical_dissipation"]));
  CHECK(dragged["viscous_dissipation"] == 0);
}

TEST_CASE("a flat drop that an edge holds stays on top, and is measured without liquid beyond the edge",
          "[slow]") {
  const std::string block =
      "walls=[{name: block, box: {min: [-1.15mm, -1.15mm, -2mm], max: [1.15mm, 1.15mm, 0]}, "
      "contact_angle: 30}]";
  Watched run({quarter, "spacing=1mm/6", "liquid.viscosity=0.02", "fill.0.volume=0.4uL", block});
  run.advance_to(0.1);
  CHECK(run.rms_speed() < 1e-3 * capillary_speed);
  CHECK_THAT(run["enclosed_volume"], WithinRel(run["volume"], 0.02));
  CHECK(run["block.wetted_area"] < 1.03 * 1.15e-3 * 1.15e-3);
}

}  // namespace isph
