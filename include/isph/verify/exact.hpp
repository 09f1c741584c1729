#pragma once

#include <vector>

#include "isph/case/case.hpp"

// Exact solutions, in SI with angles in radians. The gas has no density and no viscosity.
// The spherical cap is in measure/cap.hpp.

namespace isph::exact {

double ball_radius(double volume);
double laplace_pressure(const Case::Liquid& liquid, double radius);

/// The speed at `distance` from one of two plates, `time` after `acceleration` began to drive the liquid
/// between them from rest.
double poiseuille_speed(const Case::Liquid& liquid, double gap, double acceleration, double distance,
                        double time);

/// An amplitude that goes as exp(-decay t) cos(frequency t).
struct Oscillation {
  /// In rad/s; 0 if overdamped.
  double frequency;
  double decay;
};

/// The slowest small oscillation of a drop between prolate and oblate, at any viscosity (Reid 1960).
Oscillation drop_oscillation(const Case::Liquid& liquid, double radius);

/// The rate at which a small wave, longer than the circumference, grows on a viscous thread (Rayleigh 1892).
double thread_growth_rate(const Case::Liquid& liquid, double radius, double wavelength);

/// The outline of a drop on a level plane, from its apex to its contact line.
struct Profile {
  std::vector<double> radius;
  std::vector<double> height;
};

/// Integrates the Young-Laplace equation. `gravity` is a magnitude.
Profile sessile_profile(const Case::Liquid& liquid, double volume, double angle, double gravity);

/// The contact angle of the weightless drop on a solid ball that has this volume, and its centroid this far
/// from the ball's centre.
double angle_on_ball(double ball_radius, double volume, double centroid_distance);

}  // namespace isph::exact
