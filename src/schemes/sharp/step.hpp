#pragma once

#include "schemes/scheme_maker.hpp"

namespace isph::sharp {

/// Young-Laplace pressure on a fitted surface: docs/sharp.md.
SchemeMaker maker();

}  // namespace isph::sharp
