#pragma once

#include <array>
#include <string_view>

namespace isph {

/// What a scheme's `surface` field marks.
enum class SurfaceMarks {
  outer_layer,  ///< the outermost particles, by weight; `normal` points out of the liquid there
  thick_band,   ///< several layers, among which the outermost must still be found
};

/// All that the other parts need to know of a scheme. Lengths are in spacings.
struct SchemeTraits {
  std::string_view name;
  /// Whether it takes more than a plain liquid on walls at rest with one angle each.
  bool has_real_surfaces;
  /// Whether it reads the `csf` keys and walls' solid angles.
  bool is_calibrated;
  /// Whether the volume inside its surface is that of its particles.
  bool keeps_volume;
  SurfaceMarks surface_marks;
  /// The change of shape over the steady window, relative to a body's size.
  double steady_tolerance;
  /// Through a thinner wall, liquid feels that on the other side.
  double least_wall_thickness;
  /// The pressure of a smaller drop is over 10% too high.
  double least_drop_radius;
};

/// The first is the default.
inline constexpr std::array<SchemeTraits, 2> all_schemes{{
    {.name = "sharp",
     .has_real_surfaces = true,
     .is_calibrated = false,
     .keeps_volume = true,
     .surface_marks = SurfaceMarks::outer_layer,
     .steady_tolerance = 1e-3,  // about 0.1 degree for a sessile drop
     .least_wall_thickness = 0,
     .least_drop_radius = 0},
    {.name = "csf",
     .has_real_surfaces = false,
     .is_calibrated = true,
     .keeps_volume = false,
     .surface_marks = SurfaceMarks::thick_band,
     .steady_tolerance = 4e-3,  // above the jitter that never leaves it
     .least_wall_thickness = 2,
     .least_drop_radius = 12},
}};

inline constexpr std::string_view default_scheme = all_schemes[0].name;

/// Throws InputError if there is none of this name.
const SchemeTraits& traits_of(std::string_view scheme);

}  // namespace isph
