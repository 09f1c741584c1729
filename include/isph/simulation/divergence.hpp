#pragma once

#include <optional>

#include "isph/schemes/scheme.hpp"

namespace isph {

/// Where a run stood before the step that failed, in SI.
struct Failure {
  struct Particle {
    std::int64_t id = -1;
    Vec3 position = Vec3::Zero();
    double speed = -1;
  };

  /// None if there was no liquid.
  std::optional<Particle> fastest;
  /// The mean of the steps so far.
  double usual_step = 0;
};

/// `good` is the last good state, at `time`, and `step` the one that failed. Collective.
Failure examine_failure(const State& good, const Scales& scales, double time, double step);

/// Notices a step that has shrunk for good. A solution that blows up does that long before it stops being
/// finite.
class CollapseWatch {
 public:
  /// Liquid may move this fast, in m/s.
  void allow_speed(double speed) { plausible_speed_ = std::max(plausible_speed_, speed); }
  /// And by this much faster, as under gravity.
  void allow_gain(double speed) { plausible_speed_ += speed; }

  /// Throws SolverError. `limit` is the scheme's, and `gravity` the present one, both in solver units.
  void observe(const StepLimit& limit, std::string_view scheme, const Model& model, double gravity);
  /// Whether the present state may be the beginning of a collapse.
  [[nodiscard]] bool has_doubts() const { return collapsed_steps_ > 0; }

  void exchange(Archive& archive) {
    archive("plausible_speed", plausible_speed_);
    archive("collapsed_steps", collapsed_steps_);
  }

 private:
  double plausible_speed_ = 0;
  int collapsed_steps_ = 0;
};

}  // namespace isph
