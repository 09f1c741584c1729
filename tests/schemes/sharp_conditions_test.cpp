// What a case can ask of sharp beyond a drop on a wall at rest, on drops of a few hundred particles.
#include <set>

#include "isph/core/errors.hpp"
#include "schemes/bench.hpp"
#include "support/catch.hpp"

using namespace isph;

namespace {

OfPlaceAndTime everywhere(double degrees) {
  return [=](const Vec3& /*point*/, double /*time*/) { return to_radians(degrees); };
}

Motion steady_motion(const Vec3& velocity) {
  return {[=](double /*time*/) { return velocity; }, [](double /*time*/) { return Vec3::Zero().eval(); }};
}

void advance_to(Bench& bench, double time, double step) {
  for (; bench.state.time < time - step / 2; bench.state.time += step) bench.scheme->step(step);
}

double mean_height(const Bench& bench) { return bench.by_id().col(2).mean(); }

/// A floor with an inlet at the origin.
Model pumped_floor(OfTime flow_rate) {
  Model model = on_floor(90);
  model.inlets.push_back({"pump", Vec3::Zero(), Vec3::UnitZ(), 2.5, std::move(flow_rate)});
  return model;
}

}  // namespace

TEST_CASE("a drop that travels with its wall spreads as if both were at rest") {
  const auto spread_at = [](const Vec3& velocity) {
    Model model = on_floor(90);
    // Both the pattern and the pins must travel too.
    model.walls[0].wetting = {[](const Vec3& x, double /*time*/) { return to_radians(60 + 4 * x.x()); },
                              everywhere(20)};
    model.walls[0].motion = steady_motion(velocity);
    Bench bench("sharp", model, hemisphere_points(5));
    const Eigen::MatrixXd start = bench.by_id().leftCols(3);
    for (int a = 0; a < bench.particles.liquid_count(); ++a) bench.particles.velocity.set(a, velocity);
    advance_to(bench, 20, 1);
    return Eigen::MatrixXd((bench.by_id().leftCols(3) - start).rowwise() - 20 * velocity.transpose());
  };
  const Eigen::MatrixXd at_rest = spread_at(Vec3::Zero());
  CHECK(at_rest.col(0).mean() < -0.1);
  const Eigen::MatrixXd carried = spread_at(Vec3(0.2, -0.1, 0.15));
  CHECK((carried.colwise().mean() - at_rest.colwise().mean()).norm() < 0.1 * at_rest.colwise().mean().norm());
}

TEST_CASE("a contact line moves only if its angle lies outside the range") {
  const auto rise_between = [](double receding, double advancing) {
    Model model = on_floor(advancing);
    model.walls[0].wetting = {everywhere(advancing), everywhere(receding)};
    model.fills = {make_sphere(Vec3::Zero(), 6)};
    Bench bench("sharp", model, hemisphere_points(6));
    const double start = mean_height(bench);
    advance_to(bench, 40, 1);
    return mean_height(bench) - start;
  };
  CHECK(std::abs(rise_between(60, 120)) < 0.05);
  CHECK(std::abs(rise_between(30, 100)) < 0.05);
  CHECK(rise_between(30, 60) < -0.25);
  CHECK(rise_between(120, 150) > 0.25);
}

TEST_CASE("each law of the line slows a spreading drop, and the more for more friction") {
  const auto sinking_with = [](const LineLaw& law) {
    Model model = on_floor(40, 2);
    model.walls[0].line_law = law;
    Bench bench("sharp", model, hemisphere_points(5));
    const double start = mean_height(bench);
    advance_to(bench, 40, 2);
    return start - mean_height(bench);
  };
  using Kind = LineLaw::Kind;
  const double constant = sinking_with({});
  const double middling = sinking_with({.kind = Kind::cox_voinov, .microscopic_length = 1e-3});
  CHECK(middling < 0.9 * constant);
  CHECK(sinking_with({.kind = Kind::cox_voinov, .microscopic_length = 1e-7}) < 0.9 * middling);
  CHECK(sinking_with({.kind = Kind::kistler}) < 0.9 * constant);
}

TEST_CASE("a line whose friction outweighs the viscosity moves at Young's pull over that friction") {
  constexpr double friction = 300;
  constexpr double radius = 6;
  Model model = on_floor(50, 1);
  model.walls[0].line_law = {.kind = LineLaw::Kind::friction, .friction = friction};
  model.fills = {make_sphere(Vec3::Zero(), radius)};
  Bench bench("sharp", model, hemisphere_points(radius));
  const double start = mean_height(bench);
  advance_to(bench, 150, 1.5);
  const double middle = mean_height(bench);
  advance_to(bench, 300, 1.5);
  const double end = mean_height(bench);
  // Near 90 degrees, a cap of fixed volume lowers its centroid by half of what its base widens, and by a
  // quarter of its radius for each radian that its angle falls.
  const double angle = pi / 2 - 4 * (start - (middle + end) / 2) / radius;
  CHECK_THAT(2 * (middle - end) / 150,
             WithinRel((std::cos(to_radians(50)) - std::cos(angle)) / friction, 0.2));
}

TEST_CASE("the laws of the line give their published angles") {
  using Kind = LineLaw::Kind;
  const auto degrees = [](const LineLaw& law, double resting, double capillary_number) {
    return to_degrees(std::acos(law.moving_cosine(std::cos(to_radians(resting)), capillary_number, 1)));
  };
  const LineLaw cox{.kind = Kind::cox_voinov, .microscopic_length = std::exp(-10)};
  const LineLaw kistler{.kind = Kind::kistler};
  CHECK_THAT(degrees(cox, 0, 1.0 / 90), WithinRel(to_degrees(1), 1e-9));
  CHECK_THAT(degrees({.kind = Kind::friction}, 90, 0.5), WithinRel(120, 1e-9));
  // Hoffman's curve for a liquid that wets fully, and the shift along it for one that does not.
  CHECK_THAT(degrees(kistler, 0, 0.01), WithinAbs(52.4, 0.2));
  CHECK_THAT(degrees(kistler, degrees(kistler, 0, 0.01), 0.09), WithinAbs(degrees(kistler, 0, 0.1), 0.01));
  for (const LineLaw& law : {cox, kistler, LineLaw{.kind = Kind::friction}}) {
    for (const double resting : {0.0, 30.0, 120.0, 179.0, 180.0}) {
      CHECK_THAT(degrees(law, resting, 0), WithinAbs(resting, 1e-6));
      CHECK(degrees(law, resting, 1e3) >= resting - 1e-6);
      CHECK(degrees(law, resting, -1e3) <= resting + 1e-6);
    }
  }
}

TEST_CASE("an inlet adds and takes the integral of its flow rate, and never reuses an id") {
  constexpr double peak = 2;
  constexpr double period = 40;
  Bench bench("sharp", pumped_floor([](double time) { return peak * std::sin(2 * pi * time / period); }),
              hemisphere_points(5));
  const int start = bench.particles.liquid_count();
  bench.state.next_id = start;
  for (const double time : {10, 20, 30, 40, 50}) {
    advance_to(bench, time, 1);
    const double integral = peak * period / (2 * pi) * (1 - std::cos(2 * pi * time / period));
    CHECK_THAT(bench.particles.liquid_count() - start, WithinAbs(integral, 0.6));
    std::set<std::int64_t> ids;
    for (int a = 0; a < bench.particles.liquid_count(); ++a) ids.insert(bench.particles.id[a]);
    CHECK(std::ssize(ids) == bench.particles.liquid_count());
  }
}

TEST_CASE("an inlet that has sucked gas owes nothing when it blows again") {
  Bench bench("sharp", pumped_floor([](double time) { return time < 10 ? -3 : 1; }), {});
  advance_to(bench, 20, 1);
  CHECK(bench.particles.liquid_count() == 10);
}

TEST_CASE("liquid feels nothing through a plate thinner than the support") {
  const double thickness = GENERATE(0.2, 1.5);
  const auto centroid_above = [&](bool liquid_below) {
    Model model = on_floor(60);
    model.walls[0].shape = make_box(Vec3(-30, -30, -thickness), Vec3(30, 30, 0));
    std::vector<Vec3> points = hemisphere_points(4);
    const auto above = std::ssize(points);
    if (liquid_below) {
      for (const Vec3& x : hemisphere_points(4)) points.emplace_back(x.x() + 3, x.y(), -thickness - x.z());
    }
    Bench bench("sharp", model, points);
    advance_to(bench, 10, 1);
    CHECK(bench.by_id().topRows(above).col(2).minCoeff() > 0);
    return Vec3(bench.by_id().topLeftCorner(above, 3).colwise().mean());
  };
  CHECK((centroid_above(true) - centroid_above(false)).norm() < 0.01);
}

TEST_CASE("a bridge pulls on a ball as hard when a mirror plane stands for the other ball") {
  // The gap is so narrow that particles touch both the ball and the plane.
  constexpr double ball = 15;
  constexpr double half_gap = 2;
  const auto pull_on_upper = [](bool mirrored) {
    Model model = on_floor(40);
    model.walls[0].shape = make_sphere(Vec3(0, 0, ball + half_gap), ball);
    if (mirrored) {
      model.domain.min.z() = 0;
      model.domain.mirror[2] = true;
    } else {
      model.walls.push_back({"lower", make_sphere(Vec3(0, 0, -ball - half_gap), ball), to_radians(40)});
    }
    Bench bench("sharp", model, lattice_points(8, [&](const Vec3& x) {
                  const Vec3 upper(x.x(), x.y(), std::abs(x.z()));
                  return x.head<2>().norm() < 7.5 && model.walls[0].shape->distance(upper) > 0 &&
                         (!mirrored || x.z() > 0);
                }));
    advance_to(bench, 30, 1);
    return bench.scheme->wall_loads().at(0).force.z();
  };
  const double whole = pull_on_upper(false);
  // A toroidal bridge with a neck of 7 meets the balls 4 from its middle, where they slope by 30 degrees.
  constexpr double neck = 7;
  const double pressure = 1 / neck - std::cos(to_radians(40 + 30)) / 4;
  CHECK_THAT(-whole, WithinRel(2 * pi * neck - pressure * pi * neck * neck, 0.15));
  CHECK_THAT(pull_on_upper(true), WithinRel(whole, 0.05));
}

TEST_CASE("probes read linear fields exactly, up to a wall, and nothing where it is dry") {
  Model model = on_floor(90);
  model.probes = {{"inside", Vec3(0.3, -1, 2)}, {"on the wall", Vec3(2, 1, 0)}, {"dry", Vec3(0, 0, 7)}};
  Bench bench("sharp", model, hemisphere_points(5));
  const auto pressure = [](const Vec3& x) { return 1 + x.dot(Vec3(0.1, -0.2, 0.3)); };
  const auto velocity = [](const Vec3& x) { return Vec3(x.y(), 1 - x.z(), 2 * x.x()); };
  for (int a = 0; a < bench.particles.liquid_count(); ++a) {
    bench.particles.pressure[a] = static_cast<float>(pressure(bench.particles.position[a]));
    bench.particles.velocity.set(a, velocity(bench.particles.position[a]));
  }
  const auto readings = bench.scheme->read_probes();
  for (const int probe : {0, 1}) {
    const ProbeReading reading = readings.at(probe).value_or(ProbeReading{NAN, Vec3::Zero()});
    CHECK_THAT(reading.pressure, WithinAbs(pressure(model.probes[probe].point), 1e-3));
    CHECK((reading.velocity - velocity(model.probes[probe].point)).norm() < 1e-3);
  }
  CHECK_FALSE(readings.at(2));
}

TEST_CASE("a formula that stops being finite ends the step with an error that names it") {
  const auto fails = [](double time) { return time < 1.2 ? 1.0 : NAN; };
  const auto fails_everywhere = [=](const Vec3& /*point*/, double time) { return fails(time); };
  Model model = on_floor(60);
  const std::string name = GENERATE("angle on the wall 'floor'", "tension", "'pump'", "wall 'floor'");
  if (name.starts_with("angle")) model.walls[0].wetting = {fails_everywhere, {}};
  if (name == "tension") model.varying_tension = fails_everywhere;
  if (name == "'pump'") model = pumped_floor(fails);
  if (name.starts_with("wall")) {
    Motion& motion = model.walls[0].motion.emplace();
    motion.velocity = [=](double time) { return Vec3(0.1 * fails(time), 0, 0); };
    motion.angular_velocity = [](double /*time*/) { return Vec3::Zero().eval(); };
  }
  Bench bench("sharp", model, hemisphere_points(3));
  bench.state.next_id = bench.particles.liquid_count();
  advance_to(bench, 1, 1);
  std::string message;
  try {
    advance_to(bench, 2, 1);
  } catch (const SolverError& error) {
    message = error.what();
  }
  CAPTURE(message);
  CHECK(message.find(name) != std::string::npos);
}
