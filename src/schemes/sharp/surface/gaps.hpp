// Gas reaches a wall only by way of a contact line. So a gap that opens between a pump or piston and liquid
// that is far from any surface is a flaw of the packing, which the shifts close, and not a new surface at the
// pressure of the gas. These are for the effects that can open one, once `measure_support` has taken it for
// gas.

#pragma once

#include "schemes/sharp/surface/surface.hpp"

namespace isph::sharp {

/// Whether a particle by a wall seems to be by gas too.
inline bool is_by_gap(const Surface& surface, const WallFields& walls, int a) {
  return walls.nearest[a] >= 0 && (surface.sums.exposure[a] != 0 || surface.sums.resolved[a] != 1);
}

/// With no wall ahead of a particle's marker the gas is real, as where a gate has opened.
inline bool faces_wall(const Solids& solids, const Vec3& position, const Vec3& marker_normal) {
  for (int stride = 1; stride * layer_depth <= support; ++stride) {
    const Vec3 ahead = position + stride * layer_depth * marker_normal;
    if (solids.nearest(ahead, layer_depth).distance < least_wall_distance) return true;
  }
  return false;
}

/// By `Properties::sealed`, of which a particle from an inlet has the mean of those round it.
inline bool was_sealed(float sealed) { return sealed >= 0.5F; }

inline void close_gap(Surface& surface, int a) {
  surface.sums.exposure[a] = 0;
  surface.sums.resolved[a] = 1;
  surface.markers.normal.set(a, Vec3::Zero());
  surface.markers.offset.set(a, Vec3::Zero());
}

}  // namespace isph::sharp
