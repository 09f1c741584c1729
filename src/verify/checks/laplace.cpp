#include "verify/check.hpp"
#include "verify/shared_settings.hpp"

namespace isph::checks {
namespace {

double exact_drop_pressure(const Case& setup, const Record& record) {
  const double copies = setup.domain.mirror[0] ? 8 : 1;
  return exact::laplace_pressure(setup.liquid, exact::ball_radius(copies * record.last("volume")));
}

/// The mean over the last fifth of the run, as in the paper.
double late_pressure(const Record& record) {
  return record.mean("core_pressure", 0.8 * record.last("time"), record.last("time"));
}

CheckMember csf_laplace_member(const Form& form, int per_radius, const std::string& coarser_name) {
  const auto judge = [=](Findings& findings) {
    const double exact = exact_drop_pressure(findings.setup, findings.record);
    const double pressure = late_pressure(findings.record);
    constexpr double goal = 0.02;
    findings.relative("pressure (Pa)", pressure, exact, judged_if(per_radius >= 30, goal));
    // The paper leaves details open, and readings of it lie between 16 and 19%.
    if (per_radius == 10)
      findings.absolute("error beside the paper's (%)", 100 * (pressure / exact - 1), 18, 3);
    if (const Record* coarser = findings.sibling(coarser_name)) {
      // The coarser drop may be whole, and its radius is this one's to 0.3%.
      judge_convergence(findings, pressure / exact - 1, late_pressure(*coarser) / exact - 1, goal);
    }
    judge_volume(findings, per_radius);
  };
  // The pressure rises in steps as the lattice breaks up, so a plateau is no reason to stop.
  const double end = form.full ? 1 : 0.06;
  std::vector<std::string> settings{parameter("per_radius", per_radius), end_at(end)};
  if (per_radius > 10) settings.emplace_back(eighth);
  return {std::to_string(per_radius), "published/laplace", settings, nullptr, judge};
}

CheckMember sharp_laplace_member(const std::string& name, double radius) {
  const auto judge = [](Findings& findings) {
    findings.relative("pressure (Pa)", late_pressure(findings.record),
                      exact_drop_pressure(findings.setup, findings.record), 0.001);
    judge_volume(findings, 10).tolerance = 0.001;
  };
  const double capillary_time = std::sqrt(1000 * std::pow(radius, 3) / 0.01);
  return {name,
          "published/laplace",
          {parameter("radius", radius), end_at(4 * capillary_time),
           fmt::format("output={{series_every: {:.3g}}}", capillary_time / 5)},
          nullptr,
          judge};
}

}  // namespace

Check laplace() {
  return {"pressure in a free drop, by particles per radius (csf) or radius (sharp)",
          [](const Form& form) -> std::vector<CheckMember> {
            if (!form.is_csf()) {
              return {sharp_laplace_member("10um", 1e-5), sharp_laplace_member("1mm", 1e-3),
                      sharp_laplace_member("10cm", 0.1)};
            }
            if (!form.full) return {csf_laplace_member(form, 10, "")};
            return {csf_laplace_member(form, 10, ""), csf_laplace_member(form, 15, "10"),
                    csf_laplace_member(form, 30, "15")};
          }};
}

}  // namespace isph::checks
