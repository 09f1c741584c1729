#include "verify/known_limits.hpp"

namespace isph {

const std::vector<KnownLimit>& known_limits() {
  constexpr std::string_view angle = "angle beside the paper's (degrees)";
  constexpr std::string_view centroid = "angle from centroid and volume (degrees)";
  constexpr std::string_view hovering = "above 90 degrees csf's drop rounds too much and lifts off the wall";
  constexpr std::string_view held = "is held: liquid beyond the edge (%)";
  constexpr std::string_view channel = "mean error of the speed at 100 s (%)";
  constexpr std::string_view wobbling = "the lattice wobbles in shear, so rounding moves the error by tenths";
  constexpr std::string_view spilling =
      "csf's contact line is several spacings wide and spills over the edge";
  constexpr std::string_view widening = "largest equatorial radius, less 1 (radii)";
  constexpr std::string_view thin_edge = "the sheet that the impact throws out starts thinner than a spacing";
  static const std::vector<KnownLimit> limits{
      {"csf", false, "poiseuille/20", channel, 4.5, wobbling},
      {"csf", true, "poiseuille/20", channel, 4.5, wobbling},
      {"csf", true, "laplace/30", "pressure (Pa)", 0.045, "still rising at 0.3 s; the paper reads it at 1 s"},
      {"csf", false, "sessile/60", angle, 8, "at 10 per radius the drop is barely a support high"},
      {"csf", false, "pinning/90", held, 30, spilling},
      {"csf", true, "sessile/15", angle, 4.5, "the rim, thinner than the support, sheds particles"},
      {"csf", true, "sessile/105", angle, 20, hovering},
      {"csf", true, "sessile/120", angle, 30, hovering},
      {"csf", true, "sessile/135", angle, 40, hovering},
      {"csf", true, "sessile/150", angle, 15, hovering},
      {"csf", true, "sessile/105", centroid, 25, hovering},
      {"csf", true, "sessile/120", centroid, 20, hovering},
      {"csf", true, "sessile/135", centroid, 33, hovering},
      {"csf", true, "sessile/150", centroid, 25, hovering},
      {"csf", true, "gravity/5", "height (mm)", 0.14, "the drop is only two supports high"},
      {"csf", true, "gravity/40", "height (mm)", 0.8, "the exact puddle is thinner than the support"},
      {"csf", true, "pinning/90", held, 30, spilling},
      {"sharp", true, "poiseuille/40", "error against the coarser run's (%)", 1,
       "the layers that form in shear set the error, which falls unevenly"},
      {"sharp", true, "gravity/40", "height (mm)", 0.025, "the capillary length is only three spacings"},
      {"sharp", true, "sessile/15", "enclosed volume (mm^3)", 0.0075, "the wedge's tip holds no particles"},
      {"sharp", true, "sessile/60-from-below", "enclosed volume (mm^3)", 0.0055,
       "the drop comes to rest with some of the excess that it had as a thin wedge"},
      {"sharp", true, "rebound/We2", "restitution", 0.2,
       "the authors' own simulations are as far above this series of their experiments"},
      {"sharp", false, "rebound/We10", widening, 0.36, thin_edge},
  };
  return limits;
}

}  // namespace isph
