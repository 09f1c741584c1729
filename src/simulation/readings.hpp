#pragma once

#include "isph/case/case.hpp"
#include "isph/measure/bodies.hpp"
#include "isph/schemes/scheme.hpp"

namespace isph {

/// All the measurements of docs/output.md. Unless `is_current`, the scheme's fields are not those of this
/// state, and what needs them is empty. `first_energy` is `total_energy` at t = 0. Collective.
Measurements take_measurements(const Case& setup, const Model& model, const State& state,
                               const Bodies& bodies, Scheme& scheme, bool is_current, double first_energy);

/// Kinetic, surface and potential, in joules. NaN if one is empty.
double total_energy(const Measurements& measurements);

/// Those of a run of this case. Collective.
std::vector<std::string> names_of_measurements(const Case& setup);

}  // namespace isph
