#include "verify/check.hpp"

namespace isph::checks {
namespace {

constexpr double channel_gap = 1;
/// About one decay time: still far from the parabola.
constexpr double startup_time = 10;

double channel_speed(const Case& setup, double x, double time) {
  return exact::poiseuille_speed(setup.liquid, channel_gap, setup.gravity.at(0).y(), x + channel_gap / 2,
                                 time);
}

void watch_channel(Trial& trial) {
  const double time = trial.simulation.time();
  double error = 0;
  for (int i = 0; i < trial.count() && time > 0; ++i) {
    error += std::abs(trial.velocity(i).y() / channel_speed(trial.setup, trial.position(i).x(), time) - 1);
  }
  trial.note("mean_error", error / trial.count());
  if (time != startup_time && time != trial.setup.time.end) return;
  const std::string when = time == startup_time ? "startup" : "final";
  for (int i = 0; i < trial.count(); ++i) {
    trial.note(when + "_x", trial.position(i).x());
    trial.note(when + "_speed", trial.velocity(i).y());
  }
}

CheckMember channel_member(const Form& form, int across) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    // The paper's errors are 3.8% with 20 particles across and 1.6% with 80.
    const double goal = !form.is_csf() ? 0.01 : across < 80 ? 0.038 : 0.016;
    const double error = record.last("mean_error");
    findings.at_most("mean error of the speed at 100 s (%)", 100 * error, 100 * goal)
        .known_miss_if(form.is_csf() && across == 20, 5.5,
                       "the lattice breaks up in shear, and rounding decides how");
    findings.show("mean error of the speed at 10 s (%)",
                  100 * record.mean("mean_error", startup_time, startup_time));
    constexpr int points = 200;
    double mean_speed = 0;
    for (int point = 0; point < points; ++point) {
      const double x = ((point + 0.5) / points - 0.5) * channel_gap;
      findings.exact_curves["x"].push_back(x);
      findings.exact_curves["startup_speed"].push_back(channel_speed(findings.setup, x, startup_time));
      findings.exact_curves["final_speed"].push_back(
          channel_speed(findings.setup, x, findings.setup.time.end));
      mean_speed += findings.exact_curves["final_speed"].back() / points;
    }
    findings.relative("mean speed (m/s)", record.last("velocity_y"), mean_speed, only_shown);
    if (const Record* coarser = findings.sibling(std::to_string(across / 2))) {
      judge_convergence(findings, error, coarser->last("mean_error"), goal)
          .known_miss_if(!form.is_csf() && across >= 40, 1,
                         "the layers that form in shear set the error, which falls unevenly");
      findings.show("order of convergence", order_of_convergence(coarser->last("mean_error"), error, 2));
    }
  };
  return {
      std::to_string(across), "published/poiseuille", {parameter("across", across)}, watch_channel, judge};
}

}  // namespace

Check poiseuille() {
  return {"flow from rest between plates, by particles across", [](const Form& form) {
            std::vector<CheckMember> members;
            for (const int across : form.full ? std::vector{20, 40, 80} : std::vector{20}) {
              members.push_back(channel_member(form, across));
            }
            return members;
          }};
}

}  // namespace isph::checks
