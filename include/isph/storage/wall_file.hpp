#pragma once

#include <filesystem>

#include "isph/physics/model.hpp"

namespace isph {

/// Writes the walls' surfaces as quadrilaterals, to look at. Where a wall has no end it is cut off at `view`,
/// which is in solver units and finite. Throws WriteError.
void write_walls(const std::filesystem::path& path, const Model& model, const Bounds& view);

}  // namespace isph
