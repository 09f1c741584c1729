#pragma once

#include "isph/schemes/scheme.hpp"
#include "isph/space/halo.hpp"

namespace isph {

/// Fits a linear field to the particles round each probe, so a probe on a wall or on the surface reads true.
std::vector<std::optional<ProbeReading>> interpolate_at_probes(const Model& model, const Particles& particles,
                                                               const Halo& halo);

}  // namespace isph
