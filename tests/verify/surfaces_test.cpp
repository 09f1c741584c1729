#include "isph/measure/cap.hpp"
#include "isph/verify/exact.hpp"
#include "storage/scratch_folder.hpp"
#include "support/catch.hpp"
#include "verify/fits.hpp"
#include "verify/job.hpp"
#include "verify/surface_points.hpp"

namespace isph {

// The pinned values come from an independent solution with SciPy's integrator and root finder.
TEST_CASE("bridges of 2 uL of water between plates") {
  const auto [angle, gap, neck, force] = GENERATE(table<double, double, double, double>({
      {30, 1e-3, 6.93630123e-4, 3.84644335e-4},
      {60, 1e-3, 7.49202070e-4, 3.13427403e-4},
      {120, 1e-3, 8.40643562e-4, 2.85646310e-5},
      {30, 1.5e-3, 4.02640392e-4, 1.72384477e-4},
  }));
  const exact::Bridge found = exact::bridge(0.072, 2e-9, gap, to_radians(angle));
  CHECK_THAT(found.neck_radius, WithinRel(neck, 1e-6));
  CHECK_THAT(found.force, WithinRel(force, 1e-6));
}

TEST_CASE("a bridge between balls is a cylinder when that meets them at the contact angle") {
  const double ball = 2;
  const double angle = to_radians(60.0);
  const double radius = ball * std::cos(angle);
  const double sag = ball * (1 - std::sin(angle));
  const double gap = 0.7;
  const double volume = pi * radius * radius * (gap + 2 * sag) - 2 * pi * sag * sag * (ball - sag / 3);
  const exact::Bridge found = exact::bridge(1, volume, gap, angle, ball);
  CHECK_THAT(found.contact_radius, WithinRel(radius, 1e-8));
  CHECK_THAT(found.pressure, WithinRel(1 / radius, 1e-8));
  CHECK_THAT(found.force, WithinRel(pi * radius, 1e-8));
}

TEST_CASE("a bridge's force between balls is the same at the neck and at the contact line") {
  const double angle = to_radians(40.0);
  const exact::Bridge found = exact::bridge(1, 1.5, GENERATE(0.05, 0.4, 1.0), angle, 1.5);
  const double radius = found.contact_radius;
  CHECK_THAT(found.force, WithinRel(2 * pi * radius * std::sin(angle + std::asin(radius / 1.5)) -
                                        pi * radius * radius * found.pressure,
                                    1e-7));
}

TEST_CASE("no bridge is longer than the longest, which is at a fold") {
  const double angle = to_radians(30.0);
  const double longest = exact::longest_bridge(2, angle);
  CHECK(std::isnan(exact::bridge(1, 2, 1.001 * longest, angle).force));
  // Near a fold, the neck goes as the square root of the distance from it.
  const auto neck = [&](double root) {
    return exact::bridge(1, 2, longest - root * root, angle).neck_radius;
  };
  CHECK_THAT(neck(0.03) - neck(0.02), WithinRel(neck(0.02) - neck(0.01), 0.03));
}

TEST_CASE("shear from a plate starts as in an endless liquid and ends linear") {
  const Case::Liquid liquid{2, 1, 0};
  CHECK_THAT(exact::couette_share(liquid, 1, 0.9, 0.02), WithinRel(std::erfc(0.5), 1e-9));
  CHECK_THAT(exact::couette_share(liquid, 1, 0.3, 100), WithinRel(0.3, 1e-12));
}

TEST_CASE("a Carreau liquid in a channel tends to the Newtonian and the power-law profile") {
  CHECK_THAT(exact::carreau_channel_speed({2, 0.5, 1e-9, 0.5}, 1, 8, 0.25), WithinRel(0.375, 1e-9));
  CHECK_THAT(exact::carreau_channel_speed({2, 0.5, 1e9, 0.1}, 1, 8, 0.75), WithinRel(1.5, 1e-6));
  // With a consistency of 1 and an index of 1/2, the shear rate is the square of the stress.
  CHECK_THAT(exact::carreau_channel_speed({1e4, 0, 1e8, 0.5}, 2, 3, 0.5), WithinRel(3 * (1 - 0.125), 1e-6));
}

TEST_CASE("a thin drop spreads by Tanner's law") {
  CHECK_THAT(exact::cox_integral(0.01), WithinRel(1e-6 / 9, 1e-4));
  constexpr double catalan = 0.915965594177;
  CHECK_THAT(exact::cox_integral(pi / 2), WithinRel(catalan - 0.5, 1e-8));
  // d radius / dt = angle^3 / (9 logarithm), with angle = 4 volume / (pi radius^3).
  const double logarithm = std::log(10.05 / (2 * std::exp(2) * 1e-9));
  const double tanner = 0.9 * logarithm * std::pow(pi / 4, 3) * (std::pow(10.1, 10) - 1e10);
  CHECK_THAT(exact::spreading_time({1, 1, 1}, 1, 0, 1e-9, 10, 10.1), WithinRel(tanner, 1e-4));
}

TEST_CASE("the dripped volume agrees with the table of Harkins and Brown") {
  const auto [ratio, correction] =
      GENERATE(table<double, double>({{0.4, 0.683}, {0.5, 0.652}, {0.85, 0.599}}));
  const double gravity = 2 * pi * ratio * correction;  // so that the volume is 1
  CHECK_THAT(exact::dripped_volume({1, 0, 1}, ratio, gravity), WithinRel(1, 0.01));
}

TEST_CASE(
    "the Cassie limit of a round hole is Washburn's pressure, and a slowly drawn film Landau and Levich's") {
  CHECK_THAT(exact::cassie_pressure(3, to_radians(120.0), 4 * pi, 4 * pi), WithinRel(1.5, 1e-12));
  CHECK_THAT(exact::drawn_film({1, 1, 1}, 1e-9, 4), WithinRel(0.946e-6 / 2, 1e-3));
}

TEST_CASE("the pull of a round line whose cosine varies linearly, in any order of its points") {
  std::vector<ContactPoint> half;
  for (int i = 0; i < 101; ++i) {
    const double azimuth = pi * (i * 37 % 101 + 0.5) / 101;
    half.push_back({0, Vec3(5 + 2 * std::cos(azimuth), 2 * std::sin(azimuth), 0),
                    std::acos(0.3 - 0.2 * std::cos(azimuth)), Vec3::Zero()});
  }
  CHECK_THAT(pull_along_x(half), WithinRel(-0.2 * pi * 2, 1e-3));
  CHECK(std::isnan(pull_along_x({})));
}

TEST_CASE("the first rise through a level") {
  CHECK(first_rise({0, 1, 2, 3, 4}, {5, 0, 4, 0, 4}, 1) == 1.25);
  CHECK(std::isnan(first_rise({0, 1}, {5, 0}, 1)));
  CHECK(std::isnan(interpolate({0, 1}, {5, 0}, NAN)));
  CHECK(std::isnan(interpolate({0, 1}, {}, 0.5)));
}

TEST_CASE("a case with a generated mesh reads the same each time, and can be left for the user", "[slow]") {
  const std::vector<Job> jobs = plan_jobs({"sharp"}, false, {});
  Job job = *std::ranges::find(jobs, "mesh/ball-damaged", &Job::name);
  const Case setup = job.read();
  CHECK(setup.resolved_yaml == job.read().resolved_yaml);
  CHECK_THAT(setup.walls.at(0).shape->distance({1e-4, 2e-4, 1.4e-3}), WithinAbs(-0.0823e-3, 2e-6));

  const ScratchFolder folder;
  job.left_case = job.write_case(folder.path / "new");
  CHECK_THAT(job.command(), ContainsSubstring(job.left_case->string()));
  CHECK(read_case(*job.left_case, job.settings()).walls.size() == 1);
}

TEST_CASE("a run that recorded nothing passes no check of real surfaces", "[slow]") {
  const std::vector<std::string> names{
      "bridge", "carreau",    "cassie", "combined",  "couette",  "cox_voinov", "dripping", "drops",
      "film",   "hysteresis", "inlet",  "marangoni", "patterns", "probes",     "rebound",  "weight"};
  for (Job& job : plan_jobs({"sharp"}, false, names)) {
    if (!job.selected) continue;
    CAPTURE(job.name());
    job.record.emplace();
    judge(job, {});
    CHECK_FALSE(job.is_as_expected());
  }
}

}  // namespace isph
