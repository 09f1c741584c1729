#include "case/absent_physics.hpp"

#include <algorithm>
#include <cctype>
#include <string>
#include <utility>
#include <vector>

namespace isph {

std::optional<std::string_view> absent_physics(std::string_view key) {
  // The rows of the first table of docs/limits.md, with parts of the words that people use for them.
  static const std::vector<std::pair<std::string_view, std::vector<std::string_view>>> subjects{
      {"the flow of the gas", {"air_", "gas_visc", "gas_dens", "wind", "draft", "draught"}},
      {"a second liquid", {"liquids", "fluids", "phases", "second_", "outer_", "emulsi", "interfacial"}},
      {"freezing, melting or boiling", {"freez", "melt", "solidif", "boil", "phase_change", "leidenfrost"}},
      {"buoyancy from heat or solutes", {"buoyan", "boussinesq", "expansion"}},
      {"radiation, or heat inside walls", {"radiation", "emissiv", "conjugate"}},
      {"reactions", {"reaction", "chemi", "curing"}},
      {"soluble surfactant", {"soluble", "adsor", "desor", "micell"}},
      {"elasticity",
       {"elastic", "oldroyd", "maxwell", "giesekus", "fene", "polymer", "relaxation", "modulus"}},
      {"thixotropy", {"thixotrop"}},
      {"walls that bend or soak", {"deform", "flexib", "young", "poro", "permeab"}},
      {"electric or magnetic forces", {"electr", "voltage", "charge", "magnet", "permittiv"}},
      {"molecular forces", {"disjoin", "hamaker", "precursor", "waals"}},
      {"cavitation", {"cavitat"}},
      {"sound or turbulence", {"sound", "acoust", "compressib", "turbul"}},
  };
  std::string plain(key);
  for (char& c : plain)
    c = c == '-' || c == ' ' ? '_' : static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  plain += '_';
  for (const auto& [subject, parts] : subjects) {
    if (std::ranges::any_of(parts,
                            [&](std::string_view part) { return plain.find(part) != std::string::npos; }))
      return subject;
  }
  return std::nullopt;
}

}  // namespace isph
