#include "isph/measure/contact_line.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "isph/core/parallel.hpp"
#include "isph/core/ranks.hpp"

namespace isph {
namespace {

/// The two rows of outer particles nearest to a wall each give a point.
constexpr double row_reach = 2;
/// Single fits scatter with the packing, so angles are averaged over this distance.
constexpr double smoothing_reach = 3;

/// The wall just beyond a contact point is searched for liquid within this radius.
constexpr double dry_reach = 1.5;
static_assert(FreeSurface::widest_fit + 2 * dry_reach <= FreeSurface::widest_search);

/// Newton's method for the point nearest to the patch's origin that lies on both the patch and the wall.
/// Gives the wall's tangent plane there.
std::optional<HalfSpace> meet(const Patch& patch, const Shape& wall) {
  constexpr double close_enough = 0.02;
  const auto face_near = [&](const Vec3& point) {
    const Vec3 up = wall.normal(point);
    return HalfSpace{point - wall.distance(point) * up, up};
  };
  HalfSpace face = face_near(patch.origin);
  Vec3 point = patch.origin;
  double last_step = std::numeric_limits<double>::infinity();
  int setbacks = 0;
  for (int iteration = 0; iteration < 12; ++iteration) {
    // A step may end beyond the middle of a thin wall, whose other face is not the one that is wetted.
    if (const HalfSpace next = face_near(point); next.normal.dot(face.normal) > -0.5) face = next;
    const auto [outside, normal] = patch.at(point);
    const Vec3& up = face.normal;
    const double above = up.dot(point - face.point);
    const double cosine = normal.dot(up);
    const double squared_sine = std::max(1 - cosine * cosine, 1e-3);
    const Vec3 step = ((cosine * above - outside) * normal + (cosine * outside - above) * up) / squared_sine;
    point += step / std::max(1.0, step.norm() / 2);
    if ((point - patch.origin).norm() > FreeSurface::widest_fit) break;
    if (step.norm() < close_enough) return HalfSpace{point, up};
    // One step may grow as it passes an edge. A search that wanders on would end wherever rounding takes it.
    if (step.norm() > last_step && ++setbacks > 1) break;
    last_step = step.norm();
  }
  return std::nullopt;
}

/// Whether the liquid goes on as a film beyond a point at which a fit meets the wall. A fit does so where a
/// sheet thins toward a rim, as in a drop that draws back after an impact.
bool goes_on_beyond(const FreeSurface& surface, const OuterParticle& outer, const HalfSpace& face,
                    const Vec3& normal) {
  const Vec3 outward = (normal - normal.dot(face.normal) * face.normal).normalized();
  const Vec3 ahead = face.point + (dry_reach - outer_layer_depth) * outward + outer_layer_depth * face.normal;
  return surface.any_near(ahead, dry_reach, [&](const OuterParticle& other) {
    return other.body == outer.body && other.normal.dot(face.normal) > 0 &&
           (other.position - face.point).dot(outward) > 0 &&
           (other.position - face.point).dot(face.normal) > -outer_layer_depth;
  });
}

void smooth_angles(std::vector<ContactPoint>& line, const Domain& domain) {
  std::vector<Vec3> positions;
  std::vector<double> angles;
  for (const ContactPoint& point : line) {
    positions.push_back(point.position);
    angles.push_back(point.angle);
  }
  const PointCloud cloud(positions, domain, smoothing_reach);
  std::vector<PointCloud::Neighbor> neighbors;
  for (ContactPoint& point : line) {
    cloud.find(point.position, smoothing_reach, neighbors);
    double sum = 0;
    // The other side of a thin wall has a line of its own.
    std::erase_if(neighbors, [&](const PointCloud::Neighbor& neighbor) {
      return (neighbor.turn * line[neighbor.index].wall_normal).dot(point.wall_normal) < -0.5;
    });
    for (const auto& neighbor : neighbors) sum += angles[neighbor.index];
    point.angle = sum / static_cast<double>(neighbors.size());
  }
}

}  // namespace

std::vector<ContactPoint> find_contact_line(const FreeSurface& surface, const Wall& wall,
                                            const Model& model) {
  const auto add_point = [&](int i, std::vector<ContactPoint>& line) {
    const OuterParticle& outer = surface.layer()[i];
    if (outer.weight < 0.5 || wall.shape->distance_within(outer.position, row_reach) >= row_reach) return;
    const Patch patch = surface.fit(outer, FreeSurface::widest_fit);
    const std::optional<HalfSpace> face = meet(patch, *wall.shape);
    if (!face) return;
    const auto buries = [&](const Wall& other) {
      return other.shape->distance_within(face->point, 1) < -0.1;
    };
    const Vec3 normal = patch.at(face->point).normal;
    if (std::ranges::any_of(model.walls, buries) || goes_on_beyond(surface, outer, *face, normal)) return;
    line.push_back({outer.body, face->point, std::acos(std::clamp(normal.dot(face->normal), -1.0, 1.0)),
                    normal, face->normal});
  };
  std::vector<ContactPoint> line = ranks::gather_to_all(
      parallel_collect<ContactPoint>(static_cast<int>(surface.layer().size()), add_point));
  smooth_angles(line, model.domain);
  return line;
}

}  // namespace isph
