#include "isph/verify/exact.hpp"

#include "isph/measure/cap.hpp"
#include "support/catch.hpp"
#include "verify/fits.hpp"

// The pinned values come from independent solutions with SciPy's Bessel functions and integrators.

namespace isph {

TEST_CASE("the fit of a release finds its frequency and decay beside any offset") {
  std::vector<double> times;
  std::vector<double> signal;
  for (int i = 0; i < 200; ++i) {
    times.push_back(1e-3 * i);
    signal.push_back(0.9 + 0.08 * std::exp(-22 * times.back()) * std::cos(261 * times.back()));
  }
  const exact::Oscillation found = fit_release(times, signal, 0.08, 280);
  CHECK_THAT(found.frequency, WithinRel(261, 1e-5));
  CHECK_THAT(found.decay, WithinRel(22, 1e-5));
}

TEST_CASE("the viscous oscillation of a drop, from water to syrup") {
  const auto [tension, viscosity, frequency, decay] = GENERATE(table<double, double, double, double>({
      {0.072, 1e-3, 758.785599, 4.84453236},
      {0.01, 5e-3, 279.852237, 21.8734703},
      {0.01, 0.05, 206.687541, 179.643603},
      {0.01, 0.075, 56.1695371, 267.823112},
      {0.01, 0.078, 0, 226.991479},
      {0.01, 1, 0, 10.541718},
  }));
  const exact::Oscillation found = exact::drop_oscillation({1000, viscosity, tension}, 1e-3);
  CHECK_THAT(found.frequency, WithinAbs(frequency, 1e-5));
  CHECK_THAT(found.decay, WithinRel(decay, 1e-7));
}

TEST_CASE("the oscillation tends to Lamb's limit and to that of creeping flow") {
  const exact::Oscillation thin = exact::drop_oscillation({1, 1e-6, 1}, 1);
  CHECK_THAT(thin.frequency, WithinRel(std::sqrt(8), 1e-6));
  CHECK_THAT(thin.decay, WithinRel(5e-6, 2e-3));
  CHECK_THAT(exact::drop_oscillation({1, 1e3, 1}, 1).decay, WithinRel(20.0 / 19 / 1e3, 1e-5));
}

TEST_CASE("planar oscillations, waves and necks") {
  const exact::Oscillation ringing = exact::cylinder_oscillation({1000, 0.005, 0.01}, 1e-3);
  CHECK_THAT(ringing.frequency, WithinRel(242.586858, 1e-7));
  CHECK_THAT(ringing.decay, WithinRel(17.7334156, 1e-7));
  CHECK_THAT(exact::cylinder_oscillation({1000, 1, 0.01}, 1e-3).decay, WithinRel(10.0177718, 1e-7));
  for (const auto& [time, amplitude] : {std::pair(0.0, 1.0), {1e-3, 0.07754047}, {11e-3, -0.07070882}})
    CHECK_THAT(exact::wave_amplitude({1000, 0.002, 0.01}, 1e-3, time), WithinAbs(amplitude, 1e-5));
  for (const auto& [time, neck] : {std::pair(0.01, 1.523459e-4), {0.3, 1.286110e-3}})
    CHECK_THAT(exact::coalescence_neck({1000, 1, 0.01}, 1e-3, time), WithinRel(neck, 1e-5));
}

TEST_CASE("a bubble in a drop rings and collapses") {
  const Gas gas{.exponent = 1.4};
  CHECK_THAT(exact::bubble_frequency({1000, 0, 0.072}, gas, 1e-3, 2e-3), WithinRel(29199.9726, 1e-8));
  CHECK_THAT(exact::collapse_time({1000, 1e-3, 0.072}, gas, {1e-3, 2e-3, 2000}, 0.5e-3),
             WithinRel(6.235611e-5, 1e-6));
  CHECK(std::isnan(exact::collapse_time({1000, 1e-3, 0.072}, gas, {1e-3, 2e-3, 9e4}, 0.5e-3)));
}

TEST_CASE("balls and cylinders float until they are too dense") {
  const auto height = [](double density, double angle, bool is_cylinder) {
    return exact::floating_height({1000, 0, 0.025}, 9.81, 1e-3, density, to_radians(angle), is_cylinder);
  };
  CHECK_THAT(height(50, 60, false), WithinRel(-1.906930e-4, 1e-4));
  CHECK_THAT(height(4200, 120, false), WithinRel(-1.337944e-3, 1e-4));
  CHECK_THAT(height(1500, 90, true), WithinRel(-8.107750e-4, 1e-6));
  CHECK(std::isnan(height(4400, 120, false)));
  CHECK(std::isnan(height(3400, 120, true)));
}

TEST_CASE("a needle carries the weight of its pendant drop") {
  constexpr double tension = 0.072;
  const exact::Pendant drop = exact::pendant_drop({1000, 0, tension}, 1.5e-3, 1e-3, 9.81);
  const std::vector<double>& r = drop.profile.radius;
  const std::vector<double>& z = drop.profile.height;
  const std::size_t before = r.size() - 3;
  const double sine = (z.back() - z[before]) / std::hypot(r.back() - r[before], z.back() - z[before]);
  const double pressure = 2 * tension / 1.5e-3 + 9810 * z.front();
  CHECK_THAT(2 * pi * 1e-3 * tension * sine - pi * 1e-6 * pressure, WithinRel(9810 * drop.volume, 1e-3));
}

TEST_CASE("the growth rate on a thread") {
  const auto [viscosity, rate] = GENERATE(
      table<double, double>({{0, 34.3337048}, {1e-5, 34.3262946}, {0.01, 28.071356}, {1, 0.852499939}}));
  CHECK_THAT(exact::thread_growth_rate({1000, viscosity, 0.01}, 1e-3, 9e-3), WithinRel(rate, 1e-6));
}

TEST_CASE("flow between plates starts as free fall and ends as a parabola") {
  const Case::Liquid liquid{1000, 10, 0};
  CHECK_THAT(exact::poiseuille_speed(liquid, 1, 0.1, 0.5, 0.1), WithinRel(0.01, 1e-9));
  CHECK_THAT(exact::poiseuille_speed(liquid, 1, 0.1, 0.25, 10), WithinRel(0.597507066, 1e-8));
  CHECK_THAT(exact::poiseuille_speed(liquid, 1, 0.1, 0.5, 1e4), WithinRel(1.25, 1e-12));
}

TEST_CASE("the profile under gravity, from a cap to a puddle") {
  const auto [angle, gravity, height, radius] = GENERATE(table<double, double, double, double>({
      {60, 0, 0.736806299e-3, 1.27618595e-3},
      {50, 10, 0.572871269e-3, 1.44472225e-3},
      {120, 400, 0.284622525e-3, 1.60828296e-3},
      {50, 1000, 8.59593117e-5, 2.87543172e-3},
  }));
  const exact::Profile profile =
      exact::sessile_profile({1000, 0, 0.01}, 2.0943951e-9, to_radians(angle), gravity);
  CHECK_THAT(profile.height.front(), WithinRel(height, 1e-6));
  CHECK_THAT(profile.radius.back(), WithinRel(radius, 1e-6));
}

TEST_CASE("the angle on a ball, against a lattice sum and the limit of a plane") {
  // A ball of radius 1 centred on the surface of one of radius 1.5 meets it at acos(1/3).
  constexpr int cells = 100;
  double volume = 0;
  double moment = 0;
  for (int i = 0; i < cells * cells * cells; ++i) {
    const Vec3 point =
        (Eigen::Array3i(i % cells, i / cells % cells, i / cells / cells).cast<double>() + 0.5) * 2 / cells -
        1;
    if (point.norm() > 1 || (point + Vec3(0, 0, 1.5)).norm() < 1.5) continue;
    volume += std::pow(2.0 / cells, 3);
    moment += std::pow(2.0 / cells, 3) * (point.z() + 1.5);
  }
  CHECK_THAT(exact::angle_on_ball(1.5, volume, moment / volume), WithinAbs(std::acos(1.0 / 3), 2e-3));
  CHECK_THAT(exact::angle_on_ball(3000, 1, 3000 + spherical_cap(1, 2).centroid_height), WithinAbs(2, 2e-3));
}

TEST_CASE("an oscillation is fitted with any phase and offset") {
  const double decay = GENERATE(-3.0, 22.0, 90.0);
  std::vector<double> times;
  std::vector<double> signal;
  for (int i = 0; i < 90; ++i) {
    times.push_back(i * 1e-3);
    signal.push_back(
        i < 5 ? 9 : 0.01 + 0.08 * std::exp(-decay * times.back()) * std::cos(231 * times.back() + 1));
  }
  const exact::Oscillation fitted = fit_oscillation(times, signal, 0.0045, 280);
  CHECK_THAT(fitted.frequency, WithinRel(231, 1e-5));
  CHECK_THAT(fitted.decay, WithinAbs(decay, 1e-3));
}

TEST_CASE("lines and interpolation give NaN where they have no answer") {
  CHECK_THAT(fit_line({1, 2, 4}, {5, 3, -1}).slope, WithinRel(-2, 1e-12));
  CHECK_THAT(fit_line({1, 2, 4}, {5, 3, -1}).intercept, WithinRel(7, 1e-12));
  CHECK(std::isnan(fit_line({1}, {1}).slope));
  CHECK(interpolate({1, 2, 4}, {5, 3, 7}, 3) == 5);
  CHECK(std::isnan(interpolate({1, 2, 4}, {5, 3, 7}, 4.5)));
}

}  // namespace isph
