#include "isph/storage/wall_file.hpp"

#include <cmath>

#include "isph/geometry/surface_net.hpp"
#include "storage/grid_file.hpp"

namespace isph {
namespace {

/// The part of a wall to show: all of it that is finite and in the domain, and the rest within the view.
Bounds shown_part(const Shape& wall, const Bounds& view, const Bounds& domain) {
  constexpr double margin = 2;  // spacings, so that a face at the edge of the view is seen
  Bounds box = wall.bounds();
  if (const std::optional<HalfSpace> plane = wall.half_space()) {
    box = view;
    box.extend(Vec3(view.center() - wall.distance(view.center()) * plane->normal));
  }
  for (int axis = 0; axis < 3; ++axis) {
    if (!std::isfinite(box.min()[axis]))
      box.min()[axis] = std::min(view.min()[axis], box.max()[axis] - margin);
    if (!std::isfinite(box.max()[axis]))
      box.max()[axis] = std::max(view.max()[axis], box.min()[axis] + margin);
  }
  return box.intersection(domain);
}

/// Round a period, a wall that moves is drawn in the cell that moves with it, which holds a roller whole.
Bounds cell_of(const Wall& wall, const Domain& domain) {
  if (!wall.motion) return {domain.min, domain.max};
  const Tiling& tiling = wall.motion->tiling;
  const auto repeats = tiling.period.array() > 0;
  return {Vec3(repeats.select(tiling.middle - tiling.period / 2, domain.min)),
          Vec3(repeats.select(tiling.middle + tiling.period / 2, domain.max))};
}

}  // namespace

void write_walls(const std::filesystem::path& path, const Model& model, const Bounds& view) {
  QuadSurface mesh;
  std::vector<std::int32_t> numbers;
  std::vector<float> angles;
  for (int number = 0; number < std::ssize(model.walls); ++number) {
    const Wall& wall = model.walls[number];
    const Bounds box = shown_part(*wall.shape, view, cell_of(wall, model.domain));
    if (!(box.sizes().array() > 0).all()) continue;
    const QuadSurface own = draw_surface(*wall.shape, box, view);
    for (const std::int64_t corner : own.corners) mesh.corners.push_back(std::ssize(mesh.points) + corner);
    mesh.points.insert(mesh.points.end(), own.points.begin(), own.points.end());
    numbers.resize(mesh.points.size(), number);
    angles.resize(mesh.points.size(), static_cast<float>(to_degrees(wall.contact_angle)));
  }
  std::vector<double> coordinates;
  for (const Vec3& point : mesh.points) {
    for (const double coordinate : point) coordinates.push_back(coordinate * model.scales.length);
  }
  GridFile file(path, coordinates, GridFile::CellType::quad, mesh.corners);
  file.add_point_data("wall", numbers, 1, "1");
  file.add_point_data("contact_angle", angles, 1, "degrees");
  file.save();
}

}  // namespace isph
