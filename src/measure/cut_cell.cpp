#include "measure/cut_cell.hpp"

#include <cmath>
#include <optional>

#include "isph/geometry/thin_face.hpp"

namespace isph {
namespace {

/// A surface further from a cell's centre than this does not cut it.
constexpr double half_diagonal = 0.87;
/// Less is the curve of a smooth wall.
constexpr double least_wall_fall = 0.25;

/// The share of a cell of the given size that lies behind a surface.
double share_behind(double distance, const Vec3& normal, double size = 1) {
  return std::clamp(0.5 - distance / (size * ramp_width(normal)), 0.0, 1.0);
}

/// A cell's share of a surface. Like a ramp's slope, this quadratic spline sums to the exact area over each
/// column of cells, and it is smooth enough that a curved surface hardly feels the grid.
double area_density(const Patch::Sample& surface) {
  const double width = ramp_width(surface.normal);
  const double place = std::abs(surface.distance) / width;
  return (place < 0.5 ? 0.75 - place * place : std::pow(std::max(1.5 - place, 0.0), 2) / 2) / width;
}

/// The walls that cut a cell, as one part of it sees them: a thin one is the half space behind that part's
/// face.
class CuttingWalls {
 public:
  CuttingWalls(const Vec3& center, CellPart part, const Model& model)
      : is_empty_(part == CellPart::beyond_thin_wall) {
    for (const Wall& wall : model.walls) {
      const double distance = wall.shape->distance_within(center, half_diagonal);
      if (distance >= half_diagonal) continue;
      if (distance <= -half_diagonal) {
        is_empty_ = true;
        return;
      }
      const std::optional<ThinFace> thin =
          wall.shape->half_space() ? std::nullopt
                                   : find_thin_face(*wall.shape, center, half_diagonal, 2 * half_diagonal);
      if (!thin) {
        shapes_.push_back(wall.shape.get());
      } else if (part == CellPart::round_center) {
        faces_.push_back({center - thin->distance * thin->normal, thin->normal});
      } else {
        faces_.push_back({center - (thin->distance + thin->thickness) * thin->normal, -thin->normal});
        is_empty_ = false;
      }
    }
  }

  /// Adds a plane that the walls fall away from.
  void add_floor(const HalfSpace& floor, const Vec3& center, const Model& model) {
    const double height = floor.normal.dot(center - floor.point);
    const auto is_near = [&](const Wall& wall) {
      const double limit = height + least_wall_fall;
      return wall.shape->distance_within(center, std::abs(limit) + 1) < limit;
    };
    if (height < half_diagonal && std::ranges::none_of(model.walls, is_near)) faces_.push_back(floor);
  }

  [[nodiscard]] bool leave_nothing() const { return is_empty_; }
  [[nodiscard]] bool any() const { return !shapes_.empty() || !faces_.empty(); }
  /// The share of a cube within the cell that lies outside them all.
  [[nodiscard]] double open_share(const Vec3& center, double size = 1) const {
    double share = 1;
    for (const Shape* shape : shapes_) {
      const double distance = shape->distance_within(center, size);
      if (distance <= -size / 2) return 0;
      if (distance < size / 2) share *= share_behind(-distance, shape->normal(center), size);
    }
    for (const HalfSpace& face : faces_)
      share *= share_behind(face.normal.dot(face.point - center), face.normal, size);
    return share;
  }

 private:
  std::vector<const Shape*> shapes_;
  std::vector<HalfSpace> faces_;
  bool is_empty_;
};

double liquid_share(const Vec3& center, const Patch::Sample& surface, const CuttingWalls& walls) {
  if (std::abs(surface.distance) >= half_diagonal || !walls.any())
    return share_behind(surface.distance, surface.normal) * walls.open_share(center);
  // On the contact line the two shares are not independent, so the cell is split.
  constexpr int parts = 4;
  double sum = 0;
  for (int part = 0; part < parts * parts * parts; ++part) {
    const Eigen::Array3i index(part / (parts * parts), part / parts % parts, part % parts);
    const Vec3 offset = (index.cast<double>() + 0.5) / parts - 0.5;
    sum += share_behind(surface.distance + surface.normal.dot(offset), surface.normal, 1.0 / parts) *
           walls.open_share(center + offset, 1.0 / parts);
  }
  return sum / (parts * parts * parts);
}

/// The cell's share of the surface counts as far as the cell is open. Beside planes alone it counts if that
/// piece of surface is, which keeps the whole area of one that hovers over a wall.
double free_area(const CutCell& cell, const CuttingWalls& walls, const Model& model) {
  constexpr double line_blur = 0.25;
  const double density = area_density(cell.surface);
  if (density == 0) return 0;
  const Vec3 on_surface = cell.center - cell.surface.distance * cell.surface.normal;
  double share = 1;
  for (const Wall& wall : model.walls) {
    if (const std::optional<HalfSpace> plane = wall.shape->half_space()) {
      share *= std::clamp(0.5 + plane->normal.dot(on_surface - plane->point) / line_blur, 0.0, 1.0);
    } else if (wall.shape->distance_within(on_surface, 2 * half_diagonal) < 2 * half_diagonal) {
      return walls.leave_nothing() ? 0 : density * walls.open_share(cell.center);
    }
  }
  return cell.part == CellPart::round_center ? density * share : 0;
}

/// The area of a wall per area of the parallel surface through `point`, which is `height` above it along
/// `up`.
double foreshortening(const Shape& wall, const Vec3& point, double height, const Vec3& up) {
  constexpr double step = 0.25;
  const double lifted = std::max(height, step);  // so that no difference reaches through a thin wall
  const Vec3 middle = point + (lifted - height) * up;
  const double distance = lifted == height ? height : wall.distance(middle);
  double curvature = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const Vec3 aside = step * Vec3::Unit(axis);
    curvature +=
        (wall.distance(middle + aside) + wall.distance(middle - aside) - 2 * distance) / (step * step);
  }
  return std::clamp(1 - height * curvature, 0.0, 1.5);
}

/// The wetted area under a cell, if it is the one in its column that stands on the wall.
double wetted_area(const Vec3& center, const Patch::Sample& surface, const Wall& wall, const Model& model) {
  constexpr double least_height = 1e-3;  // so that rounding cannot pick two cells of a column, or none
  const double height = wall.shape->distance_within(center, 1 + least_height);
  if (height < least_height || height >= 1 + least_height) return 0;
  const Vec3 up = wall.shape->normal(center);
  if (height >= ramp_width(up) + least_height) return 0;
  const Vec3 foot = center - (height - least_height) * up;
  const auto buries = [&](const Wall& other) {
    return &other != &wall && other.shape->distance_bound(foot) < 0;
  };
  if (std::ranges::any_of(model.walls, buries)) return 0;

  const double cosine = surface.normal.dot(up);
  const Vec3 along = surface.normal - cosine * up;
  const double past_line = (surface.distance - height * cosine) / std::max(along.norm(), 1e-3);
  return share_behind(past_line, along.normalized()) * foreshortening(*wall.shape, center, height, up) /
         ramp_width(up);
}

}  // namespace

void add_cut_cell(const CutCell& cell, const Model& model, double time, Enclosure& enclosure) {
  const Vec3& center = cell.center;
  const Patch::Sample& surface = cell.surface;
  if (surface.distance > 2 * half_diagonal) return;
  CuttingWalls walls(center, cell.part, model);
  if (cell.floor && !walls.leave_nothing()) walls.add_floor(*cell.floor, center, model);
  const double length = ring_length(model.domain, center);
  const auto tension = [&] {
    if (model.transport.sets_tension()) return double{NAN};
    return model.varying_tension ? model.varying_tension(center, time) : model.surface_tension;
  };
  if (const double area = length * free_area(cell, walls, model); area > 0) {
    enclosure.free_area += area;
    enclosure.surface_energy += area * tension();
  }
  if (walls.leave_nothing()) return;
  enclosure.volume += length * liquid_share(center, surface, walls);
  if (cell.part == CellPart::beyond_thin_wall) return;
  for (std::size_t w = 0; w < model.walls.size(); ++w) {
    const Wall& wall = model.walls[w];
    const double area = length * wetted_area(center, surface, wall, model);
    if (area == 0 || (cell.floor && cell.floor->normal.dot(center - cell.floor->point) < -least_wall_fall))
      continue;
    enclosure.wetted_areas[w] += area;
    const Vec3 foot =
        wall.wetting ? Vec3(center - wall.shape->distance(center) * wall.shape->normal(center)) : center;
    enclosure.surface_energy -=
        area * tension() * std::cos(std::clamp(wall.resting_angle(foot, time), 0.0, pi));
  }
}

}  // namespace isph
