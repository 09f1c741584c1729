// The force of the liquid on each wall. Pressure on the wetted area and the pull of the contact line nearly
// cancel, and both hang on just where the line is. So the divergence theorem moves them away from it: with a
// weight phi that is 1 on the wall and 0 on the others that a body touches,
//   force = sum over the liquid of grad(phi p) - sum over the surface of area grad_s(phi sigma) + friction.
// The weights of a body's walls add up to 1, so their forces add up to its own balance of momentum.
// Free bodies have shells of their own, and the other walls share what those leave.
#include "schemes/sharp/walls/loads.hpp"

#include <algorithm>
#include <cmath>

#include "schemes/sharp/surface/areas.hpp"
#include "schemes/sharp/walls/shells.hpp"

namespace isph::sharp {
namespace {

/// A body touches a wall if one of its particles is this near.
constexpr double touching_distance = 1.5;
/// The weight is flat over this share of the way from one wall to the next, which keeps its gradient clear of
/// the contact lines.
constexpr double flat_share = 0.2;
/// A point inside a wall counts as on it.
constexpr double least_distance = 1e-9;

/// What a body touches.
struct Touches {
  struct Wall {
    int index;
    /// Along each axis, whether the wetted part runs on into its mirror image.
    Eigen::Array<bool, 3, 1> mirrored;
  };
  std::vector<Wall> walls;
  Eigen::Array<bool, 3, 1> mirrors;
};

/// The weights, round one point, of the walls that a body touches. A mirror plane that does not cut a wall's
/// wetted part counts as one of them, since the body pulls on it too.
class WallWeights {
 public:
  struct Weight {
    double value;
    Vec3 gradient;

    Weight operator*(const Weight& other) const {
      return {value * other.value, value * other.gradient + other.value * gradient};
    }
  };

  void move_to(const Geometry& geometry, const Touches& body, const Vec3& point, int likely_nearest) {
    body_ = &body;
    heights_ = point - geometry.domain().min;
    faces_.assign(body.walls.size(), {});
    if (body.walls.size() == 1 && !facing_mirrors(0).any()) return;
    // A wall that is so much farther than another has no weight, and takes none from that one.
    const auto reach_beside = [](double distance) {
      return std::max(distance, least_distance) * (1 - flat_share) / flat_share;
    };
    const auto first =
        std::ranges::find(body.walls, likely_nearest, &Touches::Wall::index) - body.walls.begin();
    double reach = HUGE_VAL;
    for (std::size_t turn = 0; turn < faces_.size(); ++turn) {
      const std::size_t i = (first + turn) % faces_.size();
      const int wall = body.walls[i].index;
      faces_[i].distance = geometry.solids.distance(wall, point, reach);
      if (faces_[i].distance < reach) faces_[i].normal = geometry.solids.normal(wall, point);
      reach = std::min(reach, reach_beside(faces_[i].distance));
    }
  }

  [[nodiscard]] Weight of(std::size_t place) {
    rivals_ = faces_;
    for (int axis = 0; axis < 3; ++axis) {
      if (facing_mirrors(place)[axis]) rivals_.push_back({heights_[axis], Vec3::Unit(axis)});
    }
    if (rivals_.size() == 1) return {1, Vec3::Zero()};
    for (Face& face : rivals_) {
      if (face.distance < least_distance) face = {least_distance, Vec3::Zero()};
    }
    const auto first = std::ranges::min_element(rivals_, {}, &Face::distance);
    const Face* second = nullptr;
    for (const Face& face : rivals_) {
      if (&face != &*first && (second == nullptr || face.distance < second->distance)) second = &face;
    }
    Weight own = raw_weight(rivals_[place], &rivals_[place] == &*first ? *second : *first);
    if (own.value == 0) return own;
    Weight total{0, Vec3::Zero()};
    for (const Face& face : rivals_) {
      const Weight weight = raw_weight(face, &face == &*first ? *second : *first);
      total = {total.value + weight.value, total.gradient + weight.gradient};
    }
    const double share = own.value / total.value;
    return {share, (own.gradient - share * total.gradient) / total.value};
  }

 private:
  struct Face {
    double distance = 0;
    Vec3 normal = Vec3::Zero();
  };

  [[nodiscard]] Eigen::Array<bool, 3, 1> facing_mirrors(std::size_t place) const {
    return body_->mirrors && !body_->walls[place].mirrored;
  }

  /// Before they are made to add up to 1. `rival` is the nearest of the others.
  static Weight raw_weight(const Face& face, const Face& rival) {
    const double gap = face.distance + rival.distance;
    const double way = (face.distance / gap - flat_share) / (1 - 2 * flat_share);
    if (way <= 0 || way >= 1) return {way <= 0 ? 2.0 : 0.0, Vec3::Zero()};
    const Vec3 slope =
        (rival.distance * face.normal - face.distance * rival.normal) / (gap * gap * (1 - 2 * flat_share));
    return {1 + std::cos(pi * way), -pi * std::sin(pi * way) * slope};
  }

  const Touches* body_ = nullptr;
  Vec3 heights_;
  std::vector<Face> faces_;
  std::vector<Face> rivals_;
};

/// Those that are not free, and that liquid on any rank may touch.
std::vector<int> walls_by_liquid(const Geometry& geometry) {
  std::vector<int> is_near(geometry.solids.all().size());
  for (int a = 0; a < geometry.particles.liquid_count(); ++a) {
    if (geometry.walls.distance[a] >= touching_distance) continue;
    geometry.solids.for_each_near(geometry.particles.position[a], touching_distance,
                                  [&](int wall) { is_near[wall] = 1; });
  }
  ranks::max_each(std::span(is_near));
  std::vector<int> walls;
  for (int wall = 0; wall < std::ssize(is_near); ++wall) {
    if (is_near[wall] != 0 && !geometry.solids[wall].is_free()) walls.push_back(wall);
  }
  return walls;
}

std::vector<Touches> find_touches(const Geometry& geometry) {
  const Domain& domain = geometry.domain();
  std::vector<Eigen::Array4d> counts;
  // The particles that pass a test together with their foot on each mirror plane, and that pass it at all.
  const auto count = [&](const auto& test) {
    geometry.bodies.sum(counts, Eigen::Array4d::Zero().eval(), [&](int a) -> Eigen::Array4d {
      const Vec3 point = geometry.particles.position[a];
      if (!test(a, point)) return Eigen::Array4d::Zero();
      Eigen::Array4d passes = Eigen::Vector4d::UnitW();
      for (int axis = 0; axis < 3; ++axis) {
        Vec3 foot = point;
        foot[axis] = domain.min[axis];
        if (domain.mirror[axis] && point[axis] - foot[axis] < touching_distance && test(a, foot))
          passes[axis] = 1;
      }
      return passes;
    });
  };
  count([](int /*a*/, const Vec3& /*point*/) { return true; });
  std::vector<Touches> bodies;
  bodies.reserve(counts.size());
  for (const Eigen::Array4d& body : counts) bodies.push_back({{}, body.head<3>() > 0});
  for (const int wall : walls_by_liquid(geometry)) {
    count([&](int a, const Vec3& point) {
      if (geometry.walls.distance[a] >= touching_distance) return false;
      if (geometry.walls.nearest[a] == wall && point == geometry.particles.position[a]) return true;
      return geometry.solids.distance(wall, point, touching_distance) < touching_distance;
    });
    for (std::size_t body = 0; body < counts.size(); ++body) {
      if (counts[body].w() > 0) bodies[body].walls.push_back({wall, counts[body].head<3>() > 0});
    }
  }
  return bodies;
}

/// A column for each wall.
using Loads = Eigen::Matrix<double, 6, Eigen::Dynamic>;

/// What the loads are made of.
struct LoadTerms {
  const Geometry& geometry;
  const Properties& properties;
  const Vectors& pressure_gradient;
  std::vector<Touches> bodies;
  Scalars area = {};
  Vectors friction = {};

  bool any_is_free = std::ranges::any_of(geometry.solids.all(), &Wall::is_free);

  /// The weight that free bodies leave to the other walls.
  [[nodiscard]] WallWeights::Weight left_at(Shells& shells, const Vec3& point) const {
    WallWeights::Weight left{1, Vec3::Zero()};
    if (!any_is_free) return left;
    for (const Shells::Weight& taken : shells.at(point))
      left = {left.value - taken.value, left.gradient - taken.gradient};
    return left;
  }

  void add_particle(int a, WallWeights& weights, Shells& shells, Loads& loads) const {
    const Particles& particles = geometry.particles;
    const Touches& body = bodies[geometry.bodies[a]];
    const auto add = [&](const Touches::Wall& wall, const Vec3& force, const Vec3& at) {
      const Vec3 torque = geometry.solids.arm(wall.index, at).cross(force);
      // The sums hold the push on a mirror plane too. What is spoilt by that cancels against the image's
      // share.
      for (int axis = 0; axis < 3; ++axis) {
        if (!wall.mirrored[axis]) loads(axis, wall.index) += particles.volume[a] * force[axis];
        if (!wall.mirrored[(axis + 1) % 3] && !wall.mirrored[(axis + 2) % 3])
          loads(3 + axis, wall.index) += particles.volume[a] * torque[axis];
      }
    };
    const Vec3 point = particles.position[a];
    const Vec3 normal = particles.normal[a];
    const Vec3 marker = point + particles.depth[a] * normal;
    const bool has_marker = particles.surface[a] > 0;
    if (const int wall = geometry.walls.nearest[a]; wall >= 0 && geometry.solids[wall].is_free()) {
      Touches::Wall own{wall, {}};
      for (int axis = 0; axis < 3; ++axis)
        own.mirrored[axis] = geometry.domain().mirror[axis] && !geometry.solids.has_image(wall, axis);
      add(own, friction[a], point);
    }
    if (body.walls.empty()) return;
    weights.move_to(geometry, body, point, geometry.walls.nearest[a]);
    WallWeights::Weight left = left_at(shells, point);
    for (std::size_t place = 0; place < body.walls.size(); ++place) {
      const Touches::Wall& wall = body.walls[place];
      const auto [weight, gradient] = weights.of(place) * left;
      add(wall, weight * pressure_gradient[a] + particles.pressure[a] * gradient, point);
      if (geometry.walls.nearest[a] == wall.index) add(wall, friction[a], point);
      if (has_marker) add(wall, -weight * properties.surface_pull[a], marker);
    }
    if (!has_marker) return;
    weights.move_to(geometry, body, marker, geometry.walls.nearest[a]);
    left = left_at(shells, marker);
    for (std::size_t place = 0; place < body.walls.size(); ++place) {
      const Vec3 gradient = (weights.of(place) * left).gradient;
      add(body.walls[place], -area[a] * properties.tension[a] * (gradient - gradient.dot(normal) * normal),
          marker);
    }
  }
};

}  // namespace

std::vector<WallLoad> find_wall_loads(Geometry& geometry, Flow& flow, const Properties& properties) {
  const Particles& particles = geometry.particles;
  LoadTerms terms{geometry, properties, flow.projection.pressure_gradient, find_touches(geometry)};
  terms.area.resize(particles.liquid_count());
  terms.friction.resize(particles.liquid_count());
  measure_areas(terms.area, geometry.neighbors, geometry.surface.sums.exposure, geometry.surface.markers);
  Vectors with_creep;
  const Vectors* velocity = &particles.velocity;
  if (properties.creep.field() != nullptr) {
    with_creep.resize(particles.total_count());
    parallel_for(particles.liquid_count(),
                 [&](int a) { with_creep.set(a, particles.velocity[a] + properties.creep[a]); });
    velocity = &with_creep;
  }
  measure_wall_friction(terms.friction, flow.viscosity, *velocity, geometry.neighbors, geometry.walls,
                        properties);
  const Loads none = Loads::Zero(6, std::ssize(geometry.solids.all()));
  const auto of_chunk = [&](int begin, int end) {
    Loads sum = none;
    WallWeights weights;
    Shells shells(geometry);
    for (int a = begin; a < end; ++a) terms.add_particle(a, weights, shells, sum);
    return sum;
  };
  Loads sums = reduce_chunks(particles.liquid_count(), none, of_chunk,
                             [](const Loads& a, const Loads& b) -> Loads { return a + b; });
  ranks::sum_each(std::span(sums.data(), sums.size()));
  if (terms.any_is_free) {
    const std::vector<Screw> of_shells =
        find_shell_loads(geometry, properties, terms.pressure_gradient, terms.area);
    for (int wall = 0; wall < sums.cols(); ++wall) sums.col(wall) += of_shells[wall];
  }
  std::vector<WallLoad> loads;
  for (const auto& sum : sums.colwise())
    loads.push_back({net_of(geometry.domain(), sum.head<3>()), net_of(geometry.domain(), sum.tail<3>())});
  return loads;
}

}  // namespace isph::sharp
