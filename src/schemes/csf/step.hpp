#pragma once

#include "schemes/scheme_maker.hpp"

namespace isph::csf {

/// The scheme of Blank, Nair and Poeschel: docs/csf.md.
SchemeMaker maker();

}  // namespace isph::csf
