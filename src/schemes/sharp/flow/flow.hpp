#pragma once

#include "schemes/sharp/flow/conservation.hpp"
#include "schemes/sharp/flow/dissipation.hpp"
#include "schemes/sharp/flow/operators.hpp"
#include "schemes/sharp/flow/pressure.hpp"
#include "schemes/sharp/flow/sliding.hpp"
#include "schemes/sharp/flow/viscosity.hpp"

namespace isph::sharp {

/// The stages that change the velocity and the pressure, and what they leave for those after them.
struct Flow {
  Flow(Particles& particles, const Model& model)
      : sliding(particles, model), viscosity(particles), projection(particles), strain(particles) {}

  Sliding sliding;
  Viscosity viscosity;
  Projection projection;
  Strain strain;
  Conservation conservation;
  Dissipation dissipation;
};

}  // namespace isph::sharp
