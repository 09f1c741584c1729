// Particles feel a wall a few spacings beyond a mirror plane or a periodic face, and their own images too. So
// the wall there must be the image of the wall in the domain.
#pragma once

#include "case/reader.hpp"
#include "isph/case/case.hpp"

namespace isph {

/// Adds the images that the walls lack, and leaves alone those that have theirs. Refuses each entry of `list`
/// whose shape, surface or motion contradicts a mirror plane or a period.
void continue_walls_into_images(Reader& in, const Node& list, Case& setup);

/// With its images along each periodic axis in which it is no longer than the period.
ShapePtr wrapped_if_short(ShapePtr shape, const Case& setup);

}  // namespace isph
