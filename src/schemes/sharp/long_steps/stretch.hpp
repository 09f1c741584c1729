#pragma once

#include "isph/core/archive.hpp"

namespace isph::sharp {

/// Chooses the stretch: a step's length over that of a stiff one. A stiffness that followed the error from
/// step to step would pump a drop's ringing, as a child does a swing. So within a window of one settling time
/// it moves only one way: toward a goal that the last window's greatest error has set, or down.
class StretchControl {
 public:
  [[nodiscard]] double stretch() const { return stretch_; }

  /// After a step of the stretch `taken`, which was this share of a window. `error` is in tolerances.
  void note_step(double taken, double share, double error);
  void end_window(bool was_calm);

  void exchange(Archive& archive);

 private:
  double stretch_ = 1;
  double at_start_ = 1;
  double goal_ = 1;
  double greatest_error_ = 0;
};

}  // namespace isph::sharp
