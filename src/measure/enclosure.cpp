#include "isph/measure/enclosure.hpp"

#include <algorithm>
#include <cmath>

#include "measure/images.hpp"
#include "measure/sparse_grid.hpp"

namespace isph {
namespace {

/// Away from the free surface, a cell this close to a particle is liquid. Wider than the voids of a packing.
constexpr double particle_reach = 1.6;
/// How far a patch speaks for the surface: past the cells that its particle alone would call liquid.
constexpr double patch_reach = 2.2;
/// The same beside a well-wetted wall, where a wedge too thin for particles runs on to the contact line.
constexpr double wedge_reach = 3.5;
/// A surface further from a cell's centre than this does not cut it.
constexpr double half_diagonal = 0.87;

struct GridCell {
  bool near_particle = false;
  /// The nearest patch decides which side of a sheet or gap the cell looks at.
  float nearest = 1e9F;
  Eigen::Vector3f facing = Eigen::Vector3f::Zero();
  /// Weighted sums over the patches on that side.
  float weight = 0;
  float distance = 0;
  float curvature = 0;
  Eigen::Vector3f normal = Eigen::Vector3f::Zero();
};

/// A ramp this wide across a plane sums to the exact height of each column of cells.
double ramp_width(const Vec3& normal) { return std::max(normal.cwiseAbs().maxCoeff(), 0.5); }

/// The share of a cell of the given size that lies behind a surface.
double share_behind(double distance, const Vec3& normal, double size = 1) {
  return std::clamp(0.5 - distance / (size * ramp_width(normal)), 0.0, 1.0);
}

double reach_of(const OuterParticle& outer, const Model& model) {
  const bool in_wedge = std::ranges::any_of(model.walls, [&](const Model::Wall& wall) {
    return wall.shape->distance(outer.position) < 1.5 &&
           wall.shape->normal(outer.position).dot(outer.normal) > 0.5;
  });
  return in_wedge ? wedge_reach : patch_reach;
}

/// Calls `visit(cell, i, flip, offset, reach)` for the cells around each image of the layer's particle i.
template <class Visit>
void visit_layer(SparseGrid<GridCell>& grid, const FreeSurface& surface, const Model& model,
                 const Visit& visit) {
  for (int i = 0; i < std::ssize(surface.layer()); ++i) {
    const OuterParticle& outer = surface.layer()[i];
    const double reach = reach_of(outer, model);
    for_each_image(model.domain, outer.position, reach, [&](const Vec3& image, const Vec3& flip) {
      grid.visit_near(image, reach,
                      [&](GridCell& cell, const Vec3& offset) { visit(cell, i, flip, offset, reach); });
    });
  }
}

void blend_patches(SparseGrid<GridCell>& grid, const FreeSurface& surface, const Model& model) {
  const auto facing_of = [&](int i, const Vec3& flip) -> Eigen::Vector3f {
    return surface.layer()[i].normal.cwiseProduct(flip).cast<float>();
  };
  visit_layer(grid, surface, model, [&](GridCell& cell, int i, const Vec3& flip, const Vec3& offset, double) {
    const auto squared_distance = static_cast<float>(offset.squaredNorm());
    if (squared_distance >= cell.nearest) return;
    cell.nearest = squared_distance;
    cell.facing = facing_of(i, flip);
  });

  std::vector<double> curvatures;
  curvatures.reserve(surface.patches().size());
  for (const Patch& patch : surface.patches()) curvatures.push_back(patch.total_curvature());
  visit_layer(grid, surface, model,
              [&](GridCell& cell, int i, const Vec3& flip, const Vec3& offset, double reach) {
                if (facing_of(i, flip).dot(cell.facing) <= 0) return;
                const Patch& patch = surface.patches()[i];
                const Patch::Sample sample = patch.at(patch.origin + offset.cwiseProduct(flip));
                const double squared = offset.squaredNorm();
                const double closeness = (1 - squared / (reach * reach)) / (1 + squared);
                const double weight = surface.layer()[i].weight * closeness * closeness;
                cell.weight += static_cast<float>(weight);
                cell.distance += static_cast<float>(weight * sample.distance);
                cell.curvature += static_cast<float>(weight * curvatures[i]);
                cell.normal += (weight * sample.normal.cwiseProduct(flip)).cast<float>();
              });
}

/// The free surface as seen from a cell's centre; far away if no patch reaches the cell.
Patch::Sample surface_from(const GridCell& cell) {
  if (cell.weight <= 0) return {cell.near_particle ? -1e3 : 1e3, Vec3::UnitZ()};
  const Vec3 normal = cell.normal.cast<double>().normalized();
  // A ramp across a curved surface takes in more on its convex side than it leaves out on the other.
  const double ramp_bias = cell.curvature / cell.weight * std::pow(ramp_width(normal), 2) / 24;
  return {cell.distance / cell.weight + ramp_bias, normal};
}

/// The share of a cell that lies outside all walls.
double open_share(const Vec3& center, const Model& model, double size = 1) {
  double share = 1;
  for (const Model::Wall& wall : model.walls) {
    const double distance = wall.shape->distance(center);
    if (distance <= -size / 2) return 0;
    if (distance < size / 2) share *= share_behind(-distance, wall.shape->normal(center), size);
  }
  return share;
}

double liquid_share(const Vec3& center, const Patch::Sample& surface, const Model& model) {
  const auto cuts = [&](const Model::Wall& wall) {
    return std::abs(wall.shape->distance(center)) < half_diagonal;
  };
  if (std::abs(surface.distance) >= half_diagonal || std::ranges::none_of(model.walls, cuts)) {
    return share_behind(surface.distance, surface.normal) * open_share(center, model);
  }
  // On the contact line the two shares are not independent, so the cell is split.
  constexpr int parts = 4;
  double sum = 0;
  for (int part = 0; part < parts * parts * parts; ++part) {
    const Eigen::Array3i index(part / (parts * parts), part / parts % parts, part % parts);
    const Vec3 offset = (index.cast<double>() + 0.5) / parts - 0.5;
    sum += share_behind(surface.distance + surface.normal.dot(offset), surface.normal, 1.0 / parts) *
           open_share(center + offset, model, 1.0 / parts);
  }
  return sum / (parts * parts * parts);
}

/// The area of a wall per area of the parallel surface through `point`.
double foreshortening(const Shape& wall, const Vec3& point, double distance) {
  constexpr double step = 0.25;
  double curvature = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const Vec3 aside = step * Vec3::Unit(axis);
    curvature += (wall.distance(point + aside) + wall.distance(point - aside) - 2 * distance) / (step * step);
  }
  return std::clamp(1 - distance * curvature, 0.0, 1.5);
}

/// The wetted area under a cell, if it is the one in its column that stands on the wall.
double wetted_area(const Vec3& center, const Patch::Sample& surface, const Model::Wall& wall,
                   const Model& model) {
  constexpr double least_height = 1e-3;  // so that rounding cannot pick two cells of a column, or none
  const double height = wall.shape->distance(center);
  if (height < least_height || height >= 1 + least_height) return 0;
  const Vec3 up = wall.shape->normal(center);
  if (height >= ramp_width(up) + least_height) return 0;
  const Vec3 foot = center - (height - least_height) * up;
  const auto buries = [&](const Model::Wall& other) {
    return &other != &wall && other.shape->distance(foot) < 0;
  };
  if (std::ranges::any_of(model.walls, buries)) return 0;

  const double cosine = surface.normal.dot(up);
  const Vec3 along = surface.normal - cosine * up;
  const double past_line = (surface.distance - height * cosine) / std::max(along.norm(), 1e-3);
  return share_behind(past_line, along.normalized()) * foreshortening(*wall.shape, center, height) /
         ramp_width(up);
}

}  // namespace

Enclosure measure_enclosure(const Particles& particles, const Bodies& bodies, const FreeSurface& surface,
                            const Model& model) {
  SparseGrid<GridCell> grid(model.domain);
  for (const Body& body : bodies.resolved) {
    for (const int i : body.members) {
      for_each_image(model.domain, particles.position[i], particle_reach,
                     [&](const Vec3& image, const Vec3&) {
                       grid.visit_near(image, particle_reach,
                                       [](GridCell& cell, const Vec3&) { cell.near_particle = true; });
                     });
    }
  }
  blend_patches(grid, surface, model);

  Enclosure enclosure{.wetted_areas = std::vector<double>(model.walls.size())};
  grid.visit_all([&](const GridCell& cell, const Vec3& center) {
    if (!cell.near_particle && cell.weight <= 0) return;
    const Patch::Sample sample = surface_from(cell);
    if (sample.distance > 2 * half_diagonal) return;
    enclosure.volume += liquid_share(center, sample, model);
    if (const double width = ramp_width(sample.normal); std::abs(sample.distance) < width) {
      enclosure.free_area += (1 - std::abs(sample.distance) / width) / width * open_share(center, model);
    }
    for (std::size_t w = 0; w < model.walls.size(); ++w) {
      enclosure.wetted_areas[w] += wetted_area(center, sample, model.walls[w], model);
    }
  });
  return enclosure;
}

}  // namespace isph
