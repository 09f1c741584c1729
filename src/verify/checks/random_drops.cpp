#include <random>

#include "verify/check.hpp"
#include "verify/shared_settings.hpp"
#include "verify/survival.hpp"

namespace isph::checks {
namespace {

/// A drop of 6 particles per radius, whose liquid, size, angle and wall direction follow from the seed.
CheckMember random_member(int seed) {
  // The engine's output is fixed by the standard, but that of the distributions is not.
  std::mt19937 engine(seed);
  const auto uniform = [&](double low, double high) {
    return std::lerp(low, high, static_cast<double>(engine()) / 0x1p32);
  };
  const auto spread_out = [&](double low, double high) {
    return std::exp(uniform(std::log(low), std::log(high)));
  };
  const double radius = spread_out(1e-5, 1e-2);
  const double density = spread_out(500, 14000);
  const double tension = spread_out(0.01, 0.5);
  const double viscosity =
      spread_out(0.003, 2) * std::sqrt(density * tension * radius);  // by Ohnesorge number
  const double angle = std::round(uniform(20, 170));
  // At least 40 degrees away, so that a drop that did not move would miss.
  const double start = angle < 90 ? std::max(90.0, angle + 40) : std::min(90.0, angle - 40);
  const double up = uniform(-1, 1);
  const double turn = uniform(0, 2 * pi);
  const double across = std::sqrt(1 - up * up);
  const double capillary_time = std::sqrt(density * std::pow(radius, 3) / tension);

  const auto judge = [=](Findings& findings) {
    judge_survival(findings).known_miss_if(
        seed == 4 || seed == 24, seed == 4 ? 3.5 : 5,
        "the tight rim of so coarse a drop is measured too small while it draws back");
    // So coarse a drop need not reach its angle, but it must get at least halfway from its start, give or
    // take the 5 degrees that the goal of 1.5 at 10 per radius becomes at second order.
    const double end = findings.record.last("time");
    const double reached = findings.record.mean("floor.cap_angle", end / 2, end);
    // A weightless drop that recoils from a repellent wall jumps off it.
    if (angle > start && !(findings.record.last("floor.wetted_area") > 0)) {
      double steepest = 0;
      for (const double sample : findings.record.curve("floor.cap_angle"))
        steepest = std::fmax(steepest, sample);
      findings.at_least("greatest angle before it jumped (degrees)", steepest, (start + angle) / 2 - 5);
      return;
    }
    findings.absolute("angle from centroid and volume (degrees)", reached, angle,
                      5 + std::abs(angle - start) / 2);
  };
  return {
      std::to_string(seed),
      "validation/sessile",
      {fmt::format("liquid={{density: {:.4g}, viscosity: {:.4g}, surface_tension: {:.4g}}}", density,
                   viscosity, tension),
       fmt::format("spacing={:.4g}", radius / 6),
       fmt::format("fill=[{{cap: {{wall: floor, volume: {:.4g}, angle: {}}}}}]",
                   2 * pi / 3 * std::pow(radius, 3), start),
       fmt::format("walls.floor.plane.normal=[{:.4f}, {:.4f}, {:.4f}]", across * std::cos(turn),
                   across * std::sin(turn), up),
       parameter("angle", angle), constant_angle, fmt::format("time={{end: {:.4g}}}", 16 * capillary_time),
       fmt::format("output={{series_every: {:.4g}}}", capillary_time / 4)},
      watch_survival,
      judge};
}

}  // namespace

Check random_drops() {
  return {"drops of random liquids, sizes, angles and wall directions survive, by seed",
          [](const Form& form) {
            std::vector<CheckMember> members;
            for (int seed = 1; seed <= (form.full ? 60 : 6) && !form.is_csf(); ++seed)
              members.push_back(random_member(seed));
            return members;
          }};
}

}  // namespace isph::checks
