#include "isph/core/parallel.hpp"
#include "verify/check.hpp"
#include "verify/fits.hpp"
#include "verify/shared_settings.hpp"
#include "verify/stretch.hpp"

namespace isph::checks {
namespace {

exact::Oscillation exact_oscillation(const Case& setup, const Record& record) {
  const double copies = setup.domain.mirror[0] ? 8 : 1;
  return exact::drop_oscillation(setup.liquid, exact::ball_radius(copies * record.first("volume")));
}

/// The paper fits the length of the axis, with the amplitude and the phase of the start.
CheckMember csf_oscillation_member(int per_radius) {
  const auto watch = [=](Trial& trial) {
    watch_stretch(trial);
    const double top = parallel_max(trial.count(), [&](int i) { return trial.particles().position[i].z(); });
    trial.note("axis", top / per_radius);
  };
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    const exact::Oscillation exact = exact_oscillation(findings.setup, record);
    const exact::Oscillation fitted = fitted_oscillation(record, exact);
    const exact::Oscillation of_axis =
        fit_release(record.curve("time"), record.curve("axis"), 0.08, exact.frequency);
    const bool as_published = per_radius == 20;
    // The paper's own frequency is 6.6% low.
    findings.relative("frequency (rad/s)", fitted.frequency, exact.frequency,
                      judged_if(!as_published, 0.066 * coarseness(per_radius)));
    findings.relative("frequency beside the paper's (rad/s)", of_axis.frequency, 261.5,
                      judged_if(as_published, 0.03));
    findings.relative("decay rate (1/s)", fitted.decay, exact.decay, only_shown);
    findings.relative("decay rate beside the paper's (1/s)", of_axis.decay, 22.44,
                      judged_if(as_published, 0.1));
    judge_volume(findings, per_radius);
  };
  return {std::to_string(per_radius),
          "published/oscillation",
          {parameter("per_radius", per_radius), eighth, end_at(per_radius == 20 ? 0.2 : 0.06)},
          watch,
          judge};
}

constexpr std::string_view thin_layer = "the viscous layer under the surface is no thicker than the kernel";

/// A ball that is set stretching to an amplitude of about 4%, at which the linear theory holds to 0.1%.
/// The order of convergence is measured against the member `twice_as_coarse`, if one is named.
CheckMember ringing_member(const std::string& name, int per_radius, bool is_water,
                           const std::string& twice_as_coarse = "") {
  const auto judge = [=](Findings& findings) {
    const exact::Oscillation exact = exact_oscillation(findings.setup, findings.record);
    const exact::Oscillation fitted = fitted_oscillation(findings.record, exact);
    // The goals are for 10 and for 20 particles per radius.
    const double allowance = per_radius < 20 ? 3 * std::pow(10.0 / per_radius, 2) : 1;
    findings.relative("frequency (rad/s)", fitted.frequency, exact.frequency, 0.001 * allowance)
        .known_miss_if(is_water && per_radius == 10, 0.005, thin_layer);
    findings.relative("decay rate (1/s)", fitted.decay, exact.decay, 0.01 * allowance)
        .known_miss_if(is_water && per_radius == 10, 0.05, thin_layer);
    const Record* coarser = findings.sibling(twice_as_coarse);
    if (coarser == nullptr) return;
    const exact::Oscillation its_exact = exact_oscillation(findings.setup, *coarser);
    const exact::Oscillation its_fit = fitted_oscillation(*coarser, its_exact);
    const auto order_of = [&](double exact::Oscillation::*rate) {
      return order_of_convergence(its_fit.*rate / its_exact.*rate - 1, fitted.*rate / exact.*rate - 1, 2);
    };
    findings.at_least("order of convergence of the frequency", order_of(&exact::Oscillation::frequency), 1.5)
        .known_miss_if(per_radius == 20, 1, "the error changes its sign between the two spacings");
    findings.show("order of convergence of the decay", order_of(&exact::Oscillation::decay));
  };
  return {name,
          "validation/free_drop",
          {parameter("per_radius", per_radius), eighth, parameter("stretching", is_water ? 30 : 11),
           is_water ? water : "liquid.viscosity=0.005", end_at(is_water ? 0.05 : 0.09),
           is_water ? "output.series_every=0.5ms" : "output.series_every=1ms"},
          watch_stretch,
          judge,
          twice_as_coarse};
}

CheckMember creeping_member(int per_radius, double viscosity, double end) {
  const auto judge = [=](Findings& findings) {
    const std::vector<double>& times = findings.record.curve("time");
    std::vector<double> late_times;
    std::vector<double> logarithms;
    for (std::size_t i = times.size() / 5; i < times.size(); ++i) {
      late_times.push_back(times[i]);
      logarithms.push_back(std::log(findings.record.curve("stretch").at(i)));
    }
    findings.relative("decay rate (1/s)", -fit_line(late_times, logarithms).slope,
                      exact_oscillation(findings.setup, findings.record).decay, 0.1 * coarseness(per_radius));
  };
  return {fmt::format("{}Pas", viscosity),
          "validation/free_drop",
          {parameter("per_radius", per_radius), eighth, parameter("stretch", 0.08),
           fmt::format("liquid.viscosity={}", viscosity), end_at(end), "output.series_every=2.5ms"},
          watch_stretch,
          judge};
}

}  // namespace

Check oscillation() {
  return {"frequency and decay of a drop, against the exact viscous solution",
          [](const Form& form) -> std::vector<CheckMember> {
            const int per_radius = form.full ? 20 : 10;
            if (form.is_csf()) return {csf_oscillation_member(per_radius)};
            std::vector<CheckMember> members{
                ringing_member("5", 5, false), ringing_member("10", 10, false, "5"),
                ringing_member("water", per_radius, true), creeping_member(per_radius, 1, 0.1),
                creeping_member(per_radius, 100, form.full ? 0.2 : 0.05)};
            if (form.full) members.insert(members.begin() + 2, ringing_member("20", 20, false, "10"));
            return members;
          }};
}

}  // namespace isph::checks
