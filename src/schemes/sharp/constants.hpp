// The numerical constants of the sharp scheme. Lengths are in spacings. None depends on the case.
#pragma once

namespace isph::sharp {

/// The kernel's radius, which holds about 110 neighbours.
inline constexpr double support = 3;
/// How far beneath a surface or wall the first layer of particles lies.
inline constexpr double layer_depth = 0.5;
/// The nearest that a particle comes to the surface and to a wall. Both divide boundary terms.
inline constexpr double least_depth = 0.2;
inline constexpr double least_wall_distance = 0.25;
/// A particle that cannot be moved this far from all walls is caught between them.
inline constexpr double pinched_distance = least_wall_distance / 2;

// The step.
/// In units of sqrt(density spacing^3 / tension). An inviscid drop is still stable at 1.4.
inline constexpr double capillary_step = 1.2;
/// Viscosity lengthens that step by viscosity spacing / tension, up to this many times. Beyond it the
/// pressure, which gets one iteration in a step, would lag the flow.
inline constexpr double most_viscous_stretch = 3;
/// The farthest that a particle moves in a step.
inline constexpr double travel_step = 0.3;
/// How far ahead the speeds of walls and inlets are looked up if nothing else limits the step.
inline constexpr double longest_look_ahead = 10;

// Packing before the first step.
/// Breaks the symmetry of the lattice, which the first strain would otherwise break all at once.
inline constexpr double jitter = 0.05;
/// Enough to smooth the lattice's staircase. More change little.
inline constexpr int packing_rounds = 20;

// Exposure.
/// Neighbours within this distance of the point one spacing out cover a particle, fully at this total.
inline constexpr double cover_radius = 1.25;
inline constexpr double full_cover = 0.7;
/// The gradient of the liquid's share of the support is 0.4 on a surface; below this it is disorder.
inline constexpr double least_outward = 0.04;
/// That share is 0.73 on a flat surface. Above this, a particle lies by a gap in the packing and not by gas.
inline constexpr double most_surface_share = 0.93;
/// The Shepard sum of a sheet one particle thick, which cannot hold a marker for each of its faces.
inline constexpr double sheet_shepard = 0.47;
/// The width over which these two limits fade in.
inline constexpr double shepard_fade = 0.08;

// The fit.
/// The largest sum of principal curvatures: that of a ball of 20 particles.
inline constexpr double most_curvature = 1.2;
/// The mean offset of a fit's markers that disorder alone can cause. Beyond it the contact angle acts.
inline constexpr double least_one_sidedness = 0.1;
/// The most that the contact angle may bend a fit, as twice the sine of half the turn. Young's pull is at
/// most twice the tension, and a lower bound would let the thin edge of an impact run too far.
inline constexpr double most_contact_turn = 2;
/// The curvature added for a marker one spacing above its fit, which is blind to such short waves.
inline constexpr double protrusion_stiffness = 0.3;

/// Two surfaces form a crease where a fit meets markers of this weight in front of it and facing it,
inline constexpr double crease_weight = 0.5;
/// and its own markers' mean offset is over this. It acts fully from twice that.
inline constexpr double crease_one_sidedness = 0.2;

// Contact lines.
/// A wedge is taken to be no sharper than this when distances along the wall are found from its surface.
inline constexpr double least_wedge_sine = 0.2;
/// A pattern is averaged over this distance to either side of the line, which would chatter on a sharp jump.
inline constexpr double pattern_blur = 0.75;
/// A pin that is this far off its particle's meridian or off the wall is set anew.
inline constexpr double pin_reach = 1.5;
/// A gap between pin and fit over this length, or the chord if that is longer, is the angle that it asks for.
/// Shorter is stiffer than the capillary step allows.
inline constexpr double least_pin_lever = 1.5;
/// A pin's angle follows the fit's at this rate times the viscosity. The faster, the sooner a line that has
/// given under a change of load comes back. From about 0.5 that feeds waves faster than the wall's drag damps
/// them.
inline constexpr double pin_angle_rate = 0.2;
/// With a constant angle and no slip, a drop spreads as the law of Cox and Voinov has it for about this
/// microscopic length. So the particles stand for the scales above it.
inline constexpr double contact_line_length = 0.1;
/// The share by which a line's filtered speed follows the flow in a step, before the division by the law's
/// gain.
inline constexpr double line_speed_gain = 1;

// Thin walls.
/// Through a thicker wall, particles that keep their distance from it are out of each other's reach.
inline constexpr double thin_wall = support - 2 * least_wall_distance;

// Derivatives. The second moment's eigenvalues are 1 in the bulk and are raised to these at a thin rim.
/// Low, so that the hydrostatic gradient is exact right up to the contact line.
inline constexpr double least_gradient_moment = 0.04;
/// Higher, because a noisy divergence in a film feeds energy into it.
inline constexpr double least_jacobian_moment = 0.15;

// Viscosity and pressure.
/// Where the Shepard sum is below 0.6, as in a film or at a contact line, the viscosity is at least this
/// times sqrt(density tension spacing). It stands for the friction of flow too thin to resolve.
inline constexpr double thin_viscosity = 0.2;
/// Times the rate of the motion that a linear velocity cannot describe. It vanishes in smooth flow.
inline constexpr double jostling_viscosity = 0.3;
/// The largest eigenvalue of the Laplacian with some margin: viscosity times this is the rate at which the
/// shortest wave decays.
inline constexpr double shortest_wave_decay = 6;
/// The share of viscosity times divergence that each step takes off the pressure. Unstable above about 3.
inline constexpr double viscous_pressure_gain = 1.5;
/// The least share of that gain in a liquid that thins. Beside a plug, the full gain makes the flow wander.
inline constexpr double least_thinning_gain = 1.0 / 3;
/// Both solves start from the last step's result and cut its residual by this. The rest is part of the next
/// step's, and a fivefold tighter goal changes no validation figure in its third digit.
inline constexpr double solver_reduction = 0.05;
/// From this many particles, multigrid saves more sweeps than it costs.
inline constexpr int least_multigrid_count = 12000;

// Shifts.
/// Particles nearer than this repel. It is the distance in close packing, 1.12, and a little more.
inline constexpr double diameter = 1.15;
inline constexpr double repulsion = 0.25;
/// Particles that would end a step nearer than this are parted at once.
inline constexpr double core_diameter = 0.75;
/// The share of the shifts that is made at most. At 1 the shortest waves of density overshoot.
inline constexpr double shift_gain = 0.8;
inline constexpr double longest_shift = 0.15;
/// The share made in a step is this times its strain, so that liquid at rest stays at rest,
inline constexpr double shift_per_strain = 20;
/// plus this times the mean distance by which smoothing moves the surface past the particles.
inline constexpr double shift_per_smoothing = 400;
/// The share of long waves of density that a full shift removes,
inline constexpr double density_gain = 0.3;
/// up to a wavelength of 2 pi over the root of this. The limit keeps the solve short and never singular.
inline constexpr double density_screening = 0.005;
inline constexpr double density_tolerance = 0.3;

// Markers.
/// The share of a wrinkle removed in a capillary time of the spacing, and for each unit of strain. More
/// damps real waves.
inline constexpr double smoothing_rate = 0.2;
inline constexpr double smoothing_per_strain = 3;
inline constexpr double most_smoothing = 0.5;
/// The share of a body's error in volume that a step corrects at most.
inline constexpr double volume_gain = 0.3;

}  // namespace isph::sharp
