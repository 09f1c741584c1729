// The sums over pairs that carried values need.

#pragma once

#include "schemes/sharp/surface/surface.hpp"

namespace isph::sharp {

/// A field round each particle.
struct Neighborhood : FieldOwner {
  using FieldOwner::FieldOwner;

  Declared<Vectors> gradient = derived("neighborhood_gradient");
  /// The particle's own value is among them.
  Declared<Scalars> least = derived("neighborhood_least");
  Declared<Scalars> greatest = derived("neighborhood_greatest");
};

extern VectorStage<void(Neighborhood& found, const Neighbors& neighbors, const Support& sums,
                        const Scalars& values)>
    survey_volume;

/// Over the markers above a particle, each weighted by its `area`. The gradient lies along the surface.
extern VectorStage<void(Neighborhood& found, const Neighbors& neighbors, const Surface& surface,
                        const Scalars& area, const Scalars& values)>
    survey_surface;

/// The rate at which the outer layer's area grows, from its own velocities alone. The liquid beneath may move
/// quite otherwise.
extern VectorStage<void(Scalars& stretching, const Neighbors& neighbors, const Surface& surface,
                        const Scalars& area, const Vectors& velocity)>
    measure_stretching;

/// Minus the Laplacian along the surface of `values`, with the `diffusivity` inside it, times the marker's
/// `area`. That is a symmetric matrix. `diagonal` may be null.
extern VectorStage<void(Scalars& outflow, Scalars* diagonal, const Neighbors& neighbors,
                        const Surface& surface, const Scalars& area, const Scalars& diffusivity,
                        const Scalars& values)>
    measure_surface_outflow;

/// The kernel's sum of `amounts` over that of `weights`. It leaves `mean` alone where the second is zero.
extern VectorStage<void(Scalars& mean, const Neighbors& neighbors, const Scalars& amounts,
                        const Scalars& weights)>
    average_nearby;

/// The mean of the markers' values over each particle, by their `area`, where there is any.
extern VectorStage<void(Scalars& mean, const Neighbors& neighbors, const Surface& surface,
                        const Scalars& area, const Scalars& values)>
    average_markers;

}  // namespace isph::sharp
