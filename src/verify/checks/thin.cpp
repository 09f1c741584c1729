#include "verify/check.hpp"
#include "verify/survival.hpp"

namespace isph::checks {
namespace {

CheckMember thin_member(const std::string& name, int length, int width) {
  const auto judge = [=](Findings& findings) {
    // The whole surface of the box of liquid. At 90 degrees wetting releases nothing.
    const double area = 2 * (length * width + length + width) * std::pow(findings.setup.spacing, 2);
    judge_survival(findings, area);
    // Surface tension is an inner force, so until it lands the liquid falls as a stone does. A
    // retracting rim moves at over 1 m/s, so that may be soon.
    constexpr double early = 0.0005;
    findings.relative("speed of fall at 0.5 ms (m/s)", findings.record.mean("velocity_z", early, early),
                      findings.setup.gravity.at(0).z() * early, 0.01);
    judge_momentum_correction(findings, early)
        .known_miss_if(name == "sheet", 40,
                       "a particle has one marker, so the pulls on the two faces of the sheet do not cancel");
  };
  return {name,
          "validation/thin",
          {parameter("length", length), parameter("width", width)},
          watch_survival,
          judge};
}

}  // namespace

Check thin() {
  return {"water one particle thick survives a fall", [](const Form& form) -> std::vector<CheckMember> {
            if (form.is_csf()) return {};
            return {thin_member("sheet", 20, 20), thin_member("thread", 40, 1), thin_member("lone", 1, 1)};
          }};
}

}  // namespace isph::checks
