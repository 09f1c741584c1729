#pragma once

namespace isph {

/// A weightless drop on a plane: a spherical cap. Lengths are in any one unit and angles in radians.
struct Cap {
  double sphere_radius;
  double height;
  double base_radius;
  double centroid_height;
};

/// `angle` must be above 0.
Cap spherical_cap(double volume, double angle);

/// The contact angle of the cap with this volume and centroid height; pi if even a whole sphere is lower.
double cap_angle(double volume, double centroid_height);

/// The same for a planar drop, whose cross-section is a circular segment of this area.
double segment_angle(double area, double centroid_height);

/// The contact angle of the cap with this height and base radius.
double angle_from_outline(double height, double base_radius);

}  // namespace isph
