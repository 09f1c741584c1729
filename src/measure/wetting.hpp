#pragma once

#include "isph/core/recorder.hpp"
#include "isph/measure/contact_line.hpp"
#include "isph/physics/state.hpp"

namespace isph {

/// Records the contact angles on a wall and, if it is a plane, the shape of the drop on it. Returns the
/// contact line.
std::vector<ContactPoint> record_wetting(Recorder& recorder, const Wall& wall, const State& state,
                                         const Bodies& bodies, const FreeSurface& surface,
                                         const Model& model);
/// The same names, for a wall that no liquid is near.
void record_dry_wall(Recorder& recorder, const Wall& wall);

}  // namespace isph
