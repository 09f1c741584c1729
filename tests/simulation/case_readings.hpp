#pragma once

#include <cmath>

#include "isph/simulation/layout.hpp"
#include "isph/simulation/simulation.hpp"
#include "simulation/small_case.hpp"
#include "storage/scratch_folder.hpp"

namespace isph {

/// What a user would read from the small case under `sharp`, changed by these settings.
class Readings {
 public:
  explicit Readings(std::vector<std::string> settings, double time = 0) {
    settings.insert(settings.begin(), "scheme=sharp");
    const Case setup = small_case(settings);
    Simulation simulation(setup, lay_sites(setup));
    while (simulation.time() < time) simulation.step_toward(time);
    measurements_ = simulation.measure();
  }

  /// NaN if it is empty.
  [[nodiscard]] double operator[](std::string_view name) const {
    return value_of(measurements_, name).value_or(NAN);
  }

 private:
  Measurements measurements_;
};

/// Meshes in millimetres.
struct MeshFiles : ScratchFolder {
  /// Writes one, and returns its key and value for a case.
  std::string mesh(const std::string& obj) {
    const std::string name = std::to_string(count_++) + ".obj";
    write(name, obj);
    return "mesh: {file: " + (path / name).string() + ", scale: mm}";
  }

  /// A sheet 10 mm square in the plane z = 0.
  std::string sheet() { return mesh("v -5 -5 0\nv 5 -5 0\nv 5 5 0\nv -5 5 0\nf 1 2 3 4\n"); }

 private:
  int count_ = 0;
};

}  // namespace isph
