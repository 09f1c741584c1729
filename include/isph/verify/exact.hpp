#pragma once

#include <cmath>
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

/// The same for a planar drop.
Oscillation cylinder_oscillation(const Case::Liquid& liquid, double radius);

/// A small standing wave on deep liquid, as a share of the amplitude with which it was released from rest
/// (Prosperetti 1976).
double wave_amplitude(const Case::Liquid& liquid, double wavelength, double time);

/// Of the rim of a sheet (Taylor 1959, Culick 1960).
double retraction_speed(const Case::Liquid& liquid, double thickness);

/// At which the radius of a slender neck falls without inertia (Papageorgiou 1995).
double thinning_speed(const Case::Liquid& liquid);

/// Half the width of the neck between two cylinders that touched `time` ago, without inertia (Hopper 1984).
double coalescence_neck(const Case::Liquid& liquid, double radius, double time);

/// The rate at which a small wave, longer than the circumference, grows on a viscous thread (Rayleigh 1892).
double thread_growth_rate(const Case::Liquid& liquid, double radius, double wavelength);

/// The outline of a drop on a level plane, from its apex to its contact line.
struct Profile {
  std::vector<double> radius;
  std::vector<double> height;
};

/// Integrates the Young-Laplace equation. `gravity` is a magnitude.
Profile sessile_profile(const Case::Liquid& liquid, double volume, double angle, double gravity);

struct Pendant {
  /// Its heights are negative, from the needle's end.
  Profile profile;
  double volume;
};

/// The drop with this radius of curvature at its apex, which must be wider than the needle that it hangs
/// from.
Pendant pendant_drop(const Case::Liquid& liquid, double apex_radius, double needle_radius, double gravity);

/// The contact angle of the weightless drop on a solid ball that has this volume, and its centroid this far
/// from the ball's centre.
double angle_on_ball(double ball_radius, double volume, double centroid_distance);

/// A weightless bridge between two equal solids, with free contact lines.
struct Bridge {
  /// In the middle plane: the widest radius if the bridge bulges.
  double neck_radius;
  double contact_radius;
  double pressure;
  /// On each solid; positive if it draws them together.
  double force;
};

/// Integrates the Young-Laplace equation between two balls, or by default two plates, on the branch that
/// continues from narrow gaps. NaN beyond that branch's end.
Bridge bridge(double tension, double volume, double gap, double angle, double solid_radius = HUGE_VAL);

/// The gap between plates at which that branch ends. Up to 31 degrees the bridge is stable all the way there.
double longest_bridge(double volume, double angle);

/// The speed at `distance` from a plate at rest, as a share of that of the other, which started `time` ago.
double couette_share(const Case::Liquid& liquid, double gap, double distance, double time);

/// The steady speed at `distance` from one of two plates, under a force on each unit of volume.
double carreau_channel_speed(const Carreau& law, double gap, double force_density, double distance);

/// Cox's integral of (x - sin x cos x) / (2 sin x) from 0; angle^3 / 9 for small angles.
double cox_integral(double angle);

/// The time in which the base of a slowly spreading cap grows from one radius to another. By Cox and Voinov,
/// the integral at the cap's angle exceeds that at `angle` by the capillary number times
/// ln(radius / (2 e^2 microscopic_length)), where 2 e^2 comes from matching to a thin drop.
double spreading_time(const Case::Liquid& liquid, double volume, double angle, double microscopic_length,
                      double from_radius, double to_radius);

/// The film on a plate drawn from a bath: Landau and Levich's, with Wilson's correction for gravity.
double drawn_film(const Case::Liquid& liquid, double speed, double gravity);

/// The drop that falls from a slowly fed tip: Tate's law with the correction of Harkins and Brown, as fitted
/// by Lando and Oakley for radii of 0.3 to 1.2 times the cube root of the volume.
double dripped_volume(const Case::Liquid& liquid, double radius, double gravity);

/// The pressure that pushes liquid down between pillars, from the perimeter and open area of one cell.
double cassie_pressure(double tension, double angle, double perimeter, double open_area);

/// A round bubble in the middle of a round drop.
struct Bubble {
  double radius;
  double outer_radius;
  /// Absolute.
  double gas_pressure;
};

/// Of its small pulsation about rest, without viscosity (Minnaert 1933, Obreschkow and others 2006).
double bubble_frequency(const Case::Liquid& liquid, const Gas& gas, double radius, double outer_radius);

/// The time in which it shrinks from rest to a radius, by the equation of Rayleigh and Plesset. NaN if it
/// turns back before.
double collapse_time(const Case::Liquid& liquid, const Gas& gas, const Bubble& start, double radius);

/// The height of the centre of a ball, or of a level cylinder, over the distant surface of a bath
/// (Rapacchietta and Neumann 1977). NaN if it sinks.
double floating_height(const Case::Liquid& liquid, double gravity, double radius, double density,
                       double angle, bool is_cylinder);

/// Of a ball on the axis of a tube, in creeping flow (Haberman and Sayre 1958). Good up to 0.6 of its bore.
double settling_speed(const Case::Liquid& liquid, double gravity, double radius, double density, double bore);

}  // namespace isph::exact
