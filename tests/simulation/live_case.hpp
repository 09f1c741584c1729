#pragma once

#include <cmath>

#include "isph/simulation/layout.hpp"
#include "isph/simulation/simulation.hpp"

namespace isph {

/// A case of water that is stepped and read in turn.
class LiveCase {
 public:
  explicit LiveCase(const std::string& text, const std::vector<std::string>& settings = {})
      : setup_(parse_case("liquid: water\ntime: {end: 1}\n" + text, "live.yaml", settings)),
        simulation(setup_, lay_sites(setup_)) {}

  LiveCase& at(double time) {
    while (simulation.time() < time) simulation.step_toward(time);
    return *this;
  }
  /// NaN if it is empty.
  double operator[](std::string_view name) { return value_of(simulation.measure(), name).value_or(NAN); }

 private:
  Case setup_;

 public:
  Simulation simulation;
};

}  // namespace isph
