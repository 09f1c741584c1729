#pragma once

#include <deque>
#include <vector>

#include "isph/core/archive.hpp"
#include "isph/measure/bodies.hpp"
#include "isph/physics/model.hpp"

namespace isph {

/// Decides when a run has stopped changing, from the moments of each resolved body. All in solver units.
///
/// Speed cannot tell: it vanishes at each turning point of an oscillation, is tiny in a viscous liquid far
/// from rest, and never dies down in `csf`. So the moments must hold still over a window that is at least the
/// liquid's slowest natural time and at least a quarter of the time so far.
class SteadyWatch {
 public:
  /// `start` is the time from which the inputs are constant. `tolerance` is the change allowed over the
  /// window, relative to a body's size.
  SteadyWatch(const Model& model, bool has_free_surface, double start, double tolerance);

  /// Whether `observe` has use for the state at this time.
  [[nodiscard]] bool is_due(double time) const { return time >= next_time_; }
  /// Returns whether the run is steady.
  bool observe(double time, const Bodies& bodies);
  /// The liquid's slowest natural time, once it has been observed.
  [[nodiscard]] double natural_time() const { return natural_time_; }
  void exchange(Archive& archive);

 private:
  struct Sample {
    double time;
    /// Scaled so that a change of 1 is the tolerance.
    Eigen::ArrayXd moments;
  };

  void restart(double time, const Bodies& bodies);
  [[nodiscard]] Eigen::ArrayXd moments_of(const Bodies& bodies);
  [[nodiscard]] bool holds_still(const Bodies& bodies) const;

  const Model& model_;
  bool has_free_surface_;
  double tolerance_;
  double start_;
  double next_time_;
  double natural_time_ = 0;
  /// Gravity drives a flow round a periodic direction.
  bool driven_ = false;
  /// A sliding wall or a gradient of tension keeps the liquid moving.
  bool stirred_ = false;
  /// Of each body, when the watch began.
  std::vector<double> sizes_;
  std::deque<Sample> window_;
  Eigen::ArrayXd lowest_;
  Eigen::ArrayXd highest_;
};

}  // namespace isph
