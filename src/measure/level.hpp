#pragma once

#include <optional>

#include "isph/measure/free_surface.hpp"

namespace isph {

/// How far from `from` the line to `to` last leaves the liquid through its free surface. Collective.
std::optional<double> level_along(const Vec3& from, const Vec3& to, const FreeSurface& surface,
                                  const Domain& domain);

}  // namespace isph
