#include "verify/check.hpp"
#include "verify/exact_drying.hpp"

namespace isph::checks {
namespace {

constexpr double paste_depth = 2e-3;

CheckMember paste_film_member(int deep, double index) {
  const auto judge = [=](Findings& findings) {
    const Case& setup = findings.setup;
    const exact::YieldFilm film =
        exact::yield_film(setup.liquid.yield.value(), paste_depth,
                          setup.liquid.density * setup.gravity.at(0).x() * paste_depth);
    findings.relative("mean speed (mm/s)", 1e3 * findings.record.settled("velocity_x"), 1e3 * film.mean_speed,
                      0.03);
    findings.relative("speed of the plug (mm/s)", 1e3 * findings.record.settled("max_speed"),
                      1e3 * film.plug_speed, 0.03);
    const Record& record = findings.record;
    const HerschelBulkley law = setup.liquid.yield.value();
    const double plug = law.yield_stress / (setup.liquid.density * setup.gravity.at(0).x() * paste_depth);
    // The sheared layer lacks 1 / (2 + 1 / index) of the plug's speed.
    findings.relative(
        "plug's share of the depth, by the profile",
        1 - (2 + 1 / law.index) * (1 - record.settled("velocity_x") / record.settled("max_speed")), plug,
        0.03 * 80 / deep);
    findings.relative("the same, by the yielded volume",
                      1 - record.settled("yielded_volume") / record.last("volume"), plug, only_shown);
  };
  return {fmt::format("film-{}", index),
          "validation/yield_film",
          {parameter("deep", deep), parameter("index", index)},
          nullptr,
          judge};
}

void watch_mean_speed(Trial& trial) {
  double sum = 0;
  for (int i = 0; i < trial.count(); ++i) sum += trial.velocity(i).norm();
  trial.note("mean_speed", sum / trial.count());
}

CheckMember standing_member() {
  const auto judge = [](Findings& findings) {
    findings.at_most("greatest mean speed (nm/s)", 1e9 * findings.record.greatest("mean_speed"), 1);
  };
  return {"below-yield", "validation/yield_film", {parameter("plug", 1.1)}, watch_mean_speed, judge};
}

CheckMember slump_member(int per_height) {
  const auto judge = [](Findings& findings) {
    const Case& setup = findings.setup;
    const Record& record = findings.record;
    const double yield_length =
        setup.liquid.yield.value().yield_stress / (setup.liquid.density * setup.gravity.at(0).norm());
    findings.relative("height at rest (mm)", 1e3 * record.last("floor.height"),
                      1e3 * exact::slumped_height(record.first("volume"), yield_length), 0.05);
    findings.at_most("speed at the end (nm/s)", 1e9 * record.last("max_speed"), 1);
  };
  return {"slump", "validation/slump", {parameter("per_height", per_height)}, nullptr, judge};
}

std::vector<CheckMember> yield_members(bool full) {
  const int deep = full ? 80 : 40;
  return {paste_film_member(deep, 1), paste_film_member(deep, 0.5), standing_member(),
          slump_member(full ? 12 : 6)};
}

}  // namespace

Check yield() {
  return sharp_check("a liquid with a yield stress runs down a plate, and slumps", yield_members);
}

}  // namespace isph::checks
