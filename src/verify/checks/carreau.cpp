#include "verify/check.hpp"
#include "verify/profile_error.hpp"

namespace isph::checks {
namespace {

constexpr double thinning_gap = 1e-3;

double thinned_speed(const Case& setup, const Carreau& law, double z) {
  return exact::carreau_channel_speed(law, thinning_gap, setup.liquid.density * setup.gravity.at(0).x(),
                                      z + thinning_gap / 2);
}

CheckMember carreau_member(double index, double drive, int across) {
  const auto watch = [](Trial& trial) {
    const Case& setup = trial.setup;
    note_profile_error(trial, [&](const Vec3& point) -> Vec3 {
      return thinned_speed(setup, setup.liquid.carreau.value(), point.z()) * Vec3::UnitX();
    });
  };
  const auto judge = [=](Findings& findings) {
    const Case& setup = findings.setup;
    Carreau law = setup.liquid.carreau.value();
    const double peak = thinned_speed(setup, law, 0);
    findings.at_most("error of the velocity (%)", 100 * findings.record.settled("profile_error"), 2);
    findings.relative("greatest speed (mm/s)", 1e3 * findings.record.settled("max_speed"), 1e3 * peak, 0.02);
    law.index = 1;
    findings.show("that speed over the one without thinning", peak / thinned_speed(setup, law, 0));
  };
  return {across == 40 ? fmt::format("{}", index) : fmt::format("{}-fine", index),
          "validation/carreau",
          {parameter("index", index), parameter("drive", drive), parameter("across", across)},
          watch,
          judge};
}

CheckMember plug_member(int across) {
  const auto judge = [=](Findings& findings) {
    constexpr double gap = 2e-3;
    constexpr int layers = 200;
    const Case& setup = findings.setup;
    double mean = 0;
    for (int i = 0; i < layers; ++i) {
      mean += exact::carreau_channel_speed(setup.liquid.carreau.value(), gap,
                                           setup.liquid.density * setup.gravity.at(0).x(),
                                           gap * (i + 0.5) / layers) /
              layers;
    }
    findings.relative("mean speed (mm/s)", 1e3 * findings.record.mean("velocity_x", 0.5, 1), 1e3 * mean, 0.03)
        .known_miss_if(across == 24, 0.035, "the sheared layer is six particles thick");
  };
  return {"plug", "validation/plug", {parameter("across", across)}, nullptr, judge};
}

std::vector<CheckMember> carreau_members(bool full) {
  if (!full) return {carreau_member(0.5, 6, 40), plug_member(24)};
  return {carreau_member(0.5, 6, 40), carreau_member(0.3, 4, 40), carreau_member(0.3, 4, 80),
          plug_member(48)};
}

}  // namespace

Check carreau() {
  return sharp_check("a shear-thinning liquid in a channel, by power-law index", carreau_members);
}

}  // namespace isph::checks
