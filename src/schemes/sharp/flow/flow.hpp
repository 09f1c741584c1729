#pragma once

#include "schemes/sharp/flow/conservation.hpp"
#include "schemes/sharp/flow/operators.hpp"
#include "schemes/sharp/flow/pressure.hpp"
#include "schemes/sharp/flow/viscosity.hpp"

namespace isph::sharp {

/// The stages that change the velocity and the pressure, and what they leave for those after them.
struct Flow {
  explicit Flow(Particles& particles) : viscosity(particles), projection(particles), strain(particles) {}

  Viscosity viscosity;
  Projection projection;
  Strain strain;
  Conservation conservation;
};

}  // namespace isph::sharp
