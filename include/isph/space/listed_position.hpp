#pragma once

#include "isph/core/particles.hpp"

namespace isph {

/// The persistent field in which the neighbour lists keep where each particle was when it was last sorted.
inline constexpr const char* listed_position_name = "listed_position";

/// Whatever is kept from one sort to the next must come from these, or a resumed run could not make it again.
inline const VectorField<double>& listed_positions(const Particles& particles) {
  return particles.field_named<VectorField<double>>(listed_position_name);
}

}  // namespace isph
