// The lengths that many stages of the sharp scheme share, in spacings. Every other constant stands with the
// stage that it belongs to. None depends on the case.

#pragma once

namespace isph::sharp {

/// The kernel's radius, which holds about 110 neighbours.
inline constexpr double support = 3;
/// How far beneath a surface or wall the first layer of particles lies.
inline constexpr double layer_depth = 0.5;
/// Particles nearer than this repel. It is the distance in close packing, 1.12, and a little more.
inline constexpr double diameter = 1.15;
/// The nearest that a particle comes to the surface and to a wall. Both divide boundary terms.
inline constexpr double least_depth = 0.2;
inline constexpr double least_wall_distance = 0.25;
/// In a film or a wedge, the shifts keep a particle no nearer than this to the wall and the surface.
inline constexpr double least_clearance = 0.4;
/// A particle that cannot be moved this far from all walls is caught between them.
inline constexpr double pinched_distance = least_wall_distance / 2;
/// The largest eigenvalue of the Laplacian with some margin: viscosity times this is the rate at which the
/// shortest wave decays.
inline constexpr double shortest_wave_decay = 6;

}  // namespace isph::sharp
