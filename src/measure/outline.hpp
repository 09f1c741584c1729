// How far the liquid reaches, and how wide and narrow it is.
#pragma once

#include <vector>

#include "isph/core/recorder.hpp"
#include "isph/measure/contact_line.hpp"

namespace isph {

/// Records the extents along the axes. `liquid` holds all particles, if there are any, and `rim` is the
/// fitted surface with its contact lines. Collective.
void record_extents(Recorder& recorder, const Body* liquid, const std::vector<SurfacePoint>& rim,
                    const Particles& particles, const Bodies& bodies, const Model& model);

/// Records the widest radius of the largest body, and the narrowest neck of any. Collective.
void record_radii(Recorder& recorder, const std::vector<SurfacePoint>& rim, const Bodies& bodies,
                  const Model& model);

}  // namespace isph
