#include "schemes/sharp/walls/shells.hpp"

#include <algorithm>
#include <cmath>

#include "schemes/sharp/walls/kernel_integrals.hpp"

namespace isph::sharp {
namespace {

constexpr double shell_width = Solids::longest_reach;
/// The particles could not sum a weight that falls over less.
constexpr double narrowest_shell = support;
/// A uniform pressure's force on a wholly wet body is an error of the sums if it is under this share of that
/// on its whole area, and real from twice that.
constexpr double closure_error = 0.04;
/// In spacings squared. So much open surface in a shell ties its pressure to that of the open gas.
constexpr double tying_area = 5;

/// Over the shell of one wall.
struct ShellSums {
  Screw load = Screw::Zero();
  /// What a pressure of 1, in liquid and trapped gas alike, would add to that.
  Screw per_pressure = Screw::Zero();
  /// Of the weight's slope over the liquid, and of that times the pressure.
  Eigen::Array2d level = Eigen::Array2d::Zero();
  /// The same, times the arm and times the pressure's gradient.
  Vec3 level_arm = Vec3::Zero();
  Vec3 level_slope = Vec3::Zero();
  double open_area = 0;
  /// Of n x grad phi over the surface, which is zero but for the scatter of the areas.
  Vec3 scatter = Vec3::Zero();
  /// Of the weight's slope over the surface, and of that times the tension and normal, and times the arm.
  double slope = 0;
  Vec3 taut_normal = Vec3::Zero();
  Vec3 arm = Vec3::Zero();
  /// How many particles and pockets touch the wall.
  double touches = 0;

  void operator+=(const ShellSums& other) {
    load += other.load;
    per_pressure += other.per_pressure;
    level += other.level;
    level_arm += other.level_arm;
    level_slope += other.level_slope;
    open_area += other.open_area;
    scatter += other.scatter;
    slope += other.slope;
    taut_normal += other.taut_normal;
    arm += other.arm;
    touches += other.touches;
  }
};

/// The sums of a chunk of particles, which meets few walls.
class ShellChunk {
 public:
  ShellChunk(const Geometry& geometry, const Properties& properties)
      : geometry_(geometry), properties_(properties), shells_(geometry), at_foot_(geometry) {}

  std::vector<std::pair<int, ShellSums>> sums;

  void add(int a, const Vec3& pressure_gradient, double area) {
    const Vec3 point = geometry_.particles.position[a];
    const double volume = geometry_.particles.volume[a];
    const double pressure = geometry_.particles.pressure[a];
    for (const auto& [wall, weight, gradient] : shells_.at(point)) {
      ShellSums& own = of(wall);
      const Vec3 arm = geometry_.solids.arm(wall, point);
      own.load += volume * screw_of(weight * pressure_gradient + pressure * gradient, arm);
      own.per_pressure += volume * screw_of(gradient, arm);
      own.level += volume * gradient.norm() * Eigen::Array2d(1, pressure);
      own.level_arm += volume * gradient.norm() * arm;
      own.level_slope += volume * gradient.norm() * pressure_gradient;
    }
    if (geometry_.walls.distance[a] < support) {
      for (const Shells::Face& face : shells_.faces()) {
        if (face.wall >= 0 && face.distance < support) ++of(face.wall).touches;
      }
      add_gaps(a, pressure_gradient);
    }
    if (area > 0) add_marker(a, volume * area);
  }

 private:
  ShellSums& of(int wall) {
    const auto found = std::ranges::find(sums, wall, &std::pair<int, ShellSums>::first);
    return found != sums.end() ? found->second : sums.emplace_back(wall, ShellSums{}).second;
  }

  void add_marker(int a, double area) {
    const Vec3 marker = geometry_.surface.band.surface_point(a);
    const Vec3 normal = geometry_.surface.band.normal[a];
    const double tension = properties_.tension[a];
    const Vec3 pull = geometry_.particles.volume[a] * properties_.surface_pull[a];
    for (const auto& [wall, weight, gradient] : shells_.at(marker)) {
      ShellSums& own = of(wall);
      const Vec3 arm = geometry_.solids.arm(wall, marker);
      const Vec3 along = gradient - gradient.dot(normal) * normal;
      own.load -= screw_of(
          area * (tension * along + weight * properties_.gas_pressure[a] * normal) + weight * pull, arm);
      own.per_pressure -= screw_of(area * weight * properties_.trapped[a] * normal, arm);
      own.open_area += area * weight * (1 - properties_.trapped[a]);
      own.scatter += area * normal.cross(gradient);
      const double slope = area * along.norm();
      own.slope += slope;
      own.taut_normal += slope * tension * normal;
      own.arm += slope * arm;
    }
  }

  /// The pressure on a face counts by the weights there, and should count for that face's own wall alone.
  void add_gaps(int a, const Vec3& pressure_gradient) {
    const std::vector<Shells::Face>& faces = shells_.faces();
    if (faces.size() < 2) return;
    const Solids& solids = geometry_.solids;
    const auto fixed = std::ranges::min_element(faces, {}, [&](const Shells::Face& face) {
      return std::pair(face.wall < 0 || solids[face.wall].is_free(), face.distance);
    });
    const int bearer = fixed->wall < 0 || solids[fixed->wall].is_free() ? -1 : fixed->wall;
    for (const Shells::Face& face : faces) {
      if (face.distance >= support) continue;
      const Vec3 foot = geometry_.particles.position[a] - face.distance * face.normal;
      const double pressure =
          geometry_.particles.pressure[a] - face.distance * face.normal.dot(pressure_gradient);
      const Vec3 push = -2 * geometry_.particles.volume[a] * geometry_.surface.boundaries.wetted_share[a] *
                        KernelIntegrals::instance().beyond_plane(std::max(face.distance, 0.0)).flux *
                        face.normal;
      const auto add_share = [&](int wall, double share) {
        const Screw screw = share * screw_of(push, solids.arm(wall, foot));
        of(wall).load += pressure * screw;
        of(wall).per_pressure += screw;
      };
      for (const Shells::Weight& weight : at_foot_.at(foot)) {
        const double lacking = (weight.wall == face.wall ? 1 : 0) - weight.value;
        add_share(weight.wall, lacking);
        if (bearer >= 0) add_share(bearer, -lacking);
      }
    }
  }

  const Geometry& geometry_;
  const Properties& properties_;
  Shells shells_;
  Shells at_foot_;
};

/// 0 for the components that cancel against the body's images.
Screw kept_by_symmetry(const Domain& domain, const FreeBody& body) {
  Screw kept;
  kept << net_of(domain, Vec3::Ones()), net_of(domain, Vec3::Ones());
  for (int axis = 0; axis < 3; ++axis) {
    if (!body.is_cut[axis] || !domain.mirror[axis]) continue;
    kept[axis] = kept[3 + (axis + 1) % 3] = kept[3 + (axis + 2) % 3] = 0;
  }
  return kept;
}

/// Takes out the error with which the sums give the pull of a level surface.
Screw pull_correction(const ShellSums& sums, const Screw& kept) {
  if (sums.slope == 0) return Screw::Zero();
  const Vec3 normal = sums.taut_normal.cwiseProduct(kept.head<3>()) / sums.slope;
  return screw_of(sums.scatter.cross(normal), sums.arm.cwiseProduct(kept.head<3>()) / sums.slope);
}

/// The wall that lies on a body's outermost face in a direction, with no room for liquid, and the arm to
/// that.
std::optional<std::pair<int, Vec3>> wall_against(const Geometry& geometry, int body, const Vec3& direction) {
  const Solids& solids = geometry.solids;
  Vec3 arm = solids[body].shape->bounds().sizes().norm() * direction;
  const auto distance = [&] {
    return solids[body].shape->distance(solids.pose(body).inverse() * (solids.center(body) + arm));
  };
  for (double gap = distance(); gap > least_wall_distance / 10; gap = distance()) {
    if (gap > arm.norm()) return std::nullopt;
    arm -= gap * direction;
  }
  const Vec3 point = solids.center(body) + arm + 2 * layer_depth * direction;
  const NearestWall beyond = solids.nearest(tiling_of(geometry.domain()).fold(point), layer_depth);
  return beyond.distance < least_wall_distance && beyond.wall != body
             ? std::optional(std::pair(beyond.wall, arm))
             : std::nullopt;
}

/// A uniform pressure has no net force on a wholly wet body. What the sums give it is their error, or is that
/// of a face which lies on a wall. Liquid would seep into such a gap, so that face is given the pressure
/// round it.
void close_faces(const Geometry& geometry, int body, const ShellSums& sums, const Screw& kept,
                 std::vector<Screw>& loads) {
  const double wet = 1 - sums.open_area / tying_area;
  if (sums.level[0] == 0 || wet <= 0) return;
  const Screw lacking = -sums.per_pressure.cwiseProduct(kept);
  const double share = lacking.head<3>().norm() / sums.level[0] / closure_error;
  double pressure = sums.level[1] / sums.level[0];
  const auto against =
      share > 1 ? wall_against(geometry, body, -lacking.head<3>().normalized()) : std::nullopt;
  if (!against) {
    loads[body] += wet * std::clamp(2 - share, 0.0, 1.0) * pressure * lacking;
    return;
  }
  const auto& [other, arm] = *against;
  pressure += (arm - sums.level_arm / sums.level[0]).cwiseProduct(kept.head<3>()).dot(sums.level_slope) /
              sums.level[0];
  loads[body] += wet * pressure * lacking;
  const Solids& solids = geometry.solids;
  if (!solids[other].is_free())
    loads[other] -=
        screw_of(wet * pressure * lacking.head<3>(), solids.arm(other, solids.center(body) + arm));
}

}  // namespace

Shells::Face Shells::rival_of(const Face& own, const Vec3& point) const {
  Face rival{-1, shell_width - own.distance, -own.normal};
  const auto offer = [&](const Face& face) {
    if (face.distance < rival.distance) rival = face;
  };
  for (const Face& face : faces_) {
    if (face.wall >= 0 && face.wall != own.wall) offer(face);
  }
  const Motion& motion = *geometry_.solids[own.wall].motion;  // NOLINT(bugprone-unchecked-optional-access)
  const Domain& domain = geometry_.domain();
  for (int axis = 0; axis < 3; ++axis) {
    if (motion.has_image[axis]) offer({-1, point[axis] - domain.min[axis], Vec3::Unit(axis)});
    if (motion.tiling.period[axis] == 0 || !motion.free || motion.free->is_cut[axis]) continue;
    const double arm = geometry_.solids.arm(own.wall, point)[axis];
    offer({-1, motion.tiling.period[axis] / 2 - std::abs(arm), -std::copysign(1, arm) * Vec3::Unit(axis)});
  }
  return rival;
}

const std::vector<Shells::Weight>& Shells::at(const Vec3& point) {
  const Solids& solids = geometry_.solids;
  faces_.clear();
  weights_.clear();
  const auto add_faces = [&](bool free) {
    solids.for_each_near(point, shell_width, [&](int wall) {
      if (solids[wall].is_free() != free) return;
      const double distance = solids.distance(wall, point, shell_width);
      if (distance < shell_width) faces_.push_back({wall, distance, solids.normal(wall, point)});
    });
  };
  add_faces(true);
  const std::size_t bodies = faces_.size();
  if (bodies > 0) add_faces(false);
  for (std::size_t i = 0; i < bodies; ++i) {
    const Face own = faces_[i];
    const Face rival = rival_of(own, point);
    if (rival.wall < 0 && rival.distance < support && rival.distance + own.distance < narrowest_shell)
      faces_.push_back(rival);
    const double gap = own.distance + rival.distance;
    const double width = std::max(gap, narrowest_shell);
    const double way = (rival.distance - own.distance) / width;
    if (way <= -1) continue;
    Vec3 slope = rival.normal - own.normal;
    if (gap > narrowest_shell) slope -= way * (rival.normal + own.normal);
    // Its slope is one period of a cosine, which layers of particles sum exactly.
    const double angle = pi * std::min(way, 1.0);
    weights_.push_back(
        {own.wall, 0.5 + (angle + std::sin(angle)) / (2 * pi), (1 + std::cos(angle)) / (2 * width) * slope});
  }
  return weights_;
}

std::vector<Screw> find_shell_loads(const Geometry& geometry, const Properties& properties,
                                    const Vectors& pressure_gradient, const Scalars& area) {
  const int count = geometry.particles.liquid_count();
  std::vector<std::vector<std::pair<int, ShellSums>>> chunks((count + chunk_size - 1) / chunk_size);
  parallel_chunks(count, [&](int begin, int end) {
    ShellChunk chunk(geometry, properties);
    for (int a = begin; a < end; ++a) chunk.add(a, pressure_gradient[a], area[a]);
    chunks[begin / chunk_size] = std::move(chunk.sums);
  });
  std::vector<ShellSums> sums(geometry.solids.all().size());
  for (const auto& chunk : chunks) {
    for (const auto& [wall, part] : chunk) sums[wall] += part;
  }
  ranks::sum_each(std::span(sums));
  for (const DryFace& face : properties.dry_faces) {
    if (!geometry.solids[face.wall].is_free()) continue;
    sums[face.wall].load -= face.pressure * face.area;
    sums[face.wall].per_pressure -= face.area;
    ++sums[face.wall].touches;
  }
  std::vector<Screw> loads(sums.size());
  std::ranges::transform(sums, loads.begin(), &ShellSums::load);
  for (int wall = 0; wall < std::ssize(sums); ++wall) {
    const std::optional<Motion>& motion = geometry.solids[wall].motion;
    if (!motion || !motion->free) continue;
    // Liquid that only passes through a shell gives it nothing but the sums' error.
    if (sums[wall].touches == 0) {
      loads[wall].setZero();
      continue;
    }
    const Screw kept = kept_by_symmetry(geometry.domain(), *motion->free);
    loads[wall] = (loads[wall] + pull_correction(sums[wall], kept)).cwiseProduct(kept);
    close_faces(geometry, wall, sums[wall], kept, loads);
  }
  return loads;
}

}  // namespace isph::sharp
