#pragma once

namespace isph {

/// How the contact angle depends on the speed U at which the line advances. In SI or in solver units.
struct LineLaw {
  enum class Kind {
    constant,
    /// angle^3 = resting angle^3 + 9 Ca ln(length / microscopic length).
    cox_voinov,
    /// Kistler's fit to Hoffman's measurements: angle = f(Ca + the inverse of f at the resting angle).
    kistler,
    /// cos(angle) = cos(resting angle) - friction U / tension.
    friction,
  };

  Kind kind = Kind::constant;
  double microscopic_length = 0;
  double friction = 0;

  /// What the law multiplies U / tension by, to give its capillary number Ca.
  [[nodiscard]] double drag(double viscosity) const { return kind == Kind::friction ? friction : viscosity; }
  /// Of the angle at the distance `length` from the line. It stops at 0 and at 180 degrees.
  [[nodiscard]] double moving_cosine(double resting_cosine, double capillary_number, double length) const;
};

}  // namespace isph
