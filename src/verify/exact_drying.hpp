// Exact solutions for heat, evaporation, yield stress and surfactant. SI, with angles in radians.

#pragma once

#include "isph/verify/exact.hpp"

namespace isph::exact {

/// What is left of a ball's mean excess of temperature, after this many radius^2 / diffusivity. `biot` is the
/// transfer coefficient times the radius over the conductivity, and may be infinite (Carslaw and Jaeger).
double ball_cooling(double fourier, double biot);

/// The Marangoni number at which a wave of this number times the depth neither grows nor dies, in a layer
/// that is held at its floor and loses a fixed flux at its surface (Pearson 1958).
double neutral_marangoni(double wavenumber);

/// A cap loses pi x its base radius x the vapour's diffusivity and excess, times this (Popov 2005).
double cap_evaporation(double angle);
/// In units of density x base radius^2 over the vapour's diffusivity and excess (Picknett and Bexon 1977).
double pinned_lifetime(double angle);
double receding_lifetime(double angle);
/// What one of two equal balls loses, over what it would alone, with their centres so many radii apart
/// (Maxwell).
double shielded_share(double distance);
/// The share of the solute that lies beyond this share of a flat pinned drop's radius, at this share of its
/// life (Deegan and others 2000, Popov 2005).
double ring_share(double age, double radius);

/// Of a film of this depth under this stress at its floor.
struct YieldFilm {
  double plug_speed;
  double mean_speed;
};
YieldFilm yield_film(const HerschelBulkley& law, double depth, double floor_stress);
/// Of a shallow bar at rest with this half section, where `yield_length` is the yield stress over the weight
/// of a unit of volume (Nye 1952).
double slumped_height(double half_section, double yield_length);

/// Small waves under an insoluble layer. `elasticity` is over the tension, which is that with the layer.
struct CoatedLiquid {
  double density;
  double viscosity;
  double tension;
  double elasticity;
};
/// On deep liquid (Levich 1962, Lucassen 1968).
Oscillation coated_wave(const CoatedLiquid& liquid, double wavelength);
/// The slowest mode of a drop (Miller and Scriven 1968).
Oscillation coated_drop(const CoatedLiquid& liquid, double radius);

}  // namespace isph::exact
