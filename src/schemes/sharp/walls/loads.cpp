// The force of the liquid on each wall. Pressure on the wetted area and the pull of the contact line nearly
// cancel, and both hang on just where the line is. So the divergence theorem moves them away from it: with a
// weight phi that is 1 on the wall and 0 on the others that a body touches,
//   force = sum over the liquid of grad(phi p) - sum over the surface of area grad_s(phi sigma) + friction.
// The weights of a body's walls add up to 1, so their forces add up to its own balance of momentum.
#include "schemes/sharp/walls/loads.hpp"

#include <cmath>
#include <limits>

#include "schemes/sharp/surface/areas.hpp"

namespace isph::sharp {
namespace {

/// A body touches a wall if one of its particles is this near.
constexpr double touching_distance = 1.5;
/// The weight is flat over this share of the way from one wall to the next, which keeps its gradient clear of
/// the contact lines.
constexpr double flat_share = 0.2;
/// For the weight's gradient.
constexpr double difference_step = 0.1;
/// A point inside a wall counts as on it.
constexpr double least_distance = 1e-9;

using Load = Eigen::Matrix<double, 6, 1>;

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

/// The weight of one wall among those that a body touches. A mirror plane that does not cut the wall's wetted
/// part counts as one of them, since the body pulls on it too.
struct WallWeight {
  const Geometry& geometry;
  const Touches& body;
  std::size_t place;

  [[nodiscard]] double at(const Vec3& point) const {
    const Eigen::Array<bool, 3, 1> facing_mirrors = body.mirrors && !body.walls[place].mirrored;
    if (body.walls.size() == 1 && !facing_mirrors.any()) return 1;
    std::vector<double> distances;
    distances.reserve(body.walls.size() + facing_mirrors.size());
    for (const Touches::Wall& wall : body.walls)
      distances.push_back(geometry.solids.distance(wall.index, point, HUGE_VAL));
    for (int axis = 0; axis < 3; ++axis) {
      if (facing_mirrors[axis]) distances.push_back(point[axis] - geometry.domain().min[axis]);
    }
    double nearest = std::numeric_limits<double>::infinity();
    double second = nearest;
    for (double& distance : distances) {
      distance = std::max(distance, least_distance);
      second = std::min(second, std::max(nearest, distance));
      nearest = std::min(nearest, distance);
    }
    double own = 0;
    double total = 0;
    for (std::size_t i = 0; i < distances.size(); ++i) {
      const double way = distances[i] / (distances[i] + (distances[i] == nearest ? second : nearest));
      const double weight =
          1 + std::cos(pi * std::clamp((way - flat_share) / (1 - 2 * flat_share), 0.0, 1.0));
      total += weight;
      if (i == place) own = weight;
    }
    return own / total;
  }

  [[nodiscard]] Vec3 gradient(const Vec3& point) const {
    Vec3 change;
    for (int axis = 0; axis < 3; ++axis) {
      const Vec3 step = difference_step * Vec3::Unit(axis);
      change[axis] = at(point + step) - at(point - step);
    }
    return change / (2 * difference_step);
  }
};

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
  for (int wall = 0; wall < std::ssize(geometry.solids.all()); ++wall) {
    count([&](int a, const Vec3& point) {
      return geometry.walls.distance[a] < touching_distance &&
             geometry.solids.distance(wall, point, support) < touching_distance;
    });
    for (std::size_t body = 0; body < counts.size(); ++body) {
      if (counts[body].w() > 0) bodies[body].walls.push_back({wall, counts[body].head<3>() > 0});
    }
  }
  return bodies;
}

/// What is measured for the loads alone.
struct LoadTerms {
  Scalars area;
  Vectors friction;
};

Load load_from(const Geometry& geometry, const Vectors& pressure_gradient, const Properties& properties,
               const LoadTerms& terms, const Touches& body, int wall, int a) {
  Load load = Load::Zero();
  const auto touched = std::ranges::find(body.walls, wall, &Touches::Wall::index);
  if (touched == body.walls.end()) return load;
  const WallWeight phi{geometry, body, static_cast<std::size_t>(touched - body.walls.begin())};
  const Particles& particles = geometry.particles;
  const Vec3 point = particles.position[a];
  const auto add = [&](const Vec3& force, const Vec3& at) {
    load.head<3>() += force;
    load.tail<3>() += geometry.solids.arm(wall, at).cross(force);
  };
  const double weight = phi.at(point);
  add(weight * pressure_gradient[a] + particles.pressure[a] * phi.gradient(point), point);
  if (geometry.walls.nearest[a] == wall) add(terms.friction[a], point);
  if (particles.surface[a] > 0) {
    const Vec3 normal = particles.normal[a];
    const Vec3 marker = point + particles.depth[a] * normal;
    const Vec3 gradient = phi.gradient(marker);
    const double tension = properties.tension[a];
    const Vec3 pull = terms.area[a] * tension * (gradient - gradient.dot(normal) * normal);
    add(-pull - weight * properties.surface_pull[a], marker);
  }
  // The sums hold the push on a mirror plane too. What is spoilt by that cancels against the image's share.
  for (int axis = 0; axis < 3; ++axis) {
    if (!touched->mirrored[axis]) continue;
    load[axis] = 0;
    load[3 + (axis + 1) % 3] = load[3 + (axis + 2) % 3] = 0;
  }
  return load;
}

}  // namespace

std::vector<WallLoad> find_wall_loads(const Geometry& geometry, const Flow& flow,
                                      const Properties& properties) {
  const Particles& particles = geometry.particles;
  LoadTerms terms;
  terms.area.resize(particles.liquid_count());
  terms.friction.resize(particles.liquid_count());
  measure_areas(terms.area, geometry.neighbors, geometry.surface.sums.exposure, geometry.surface.markers);
  measure_wall_friction(terms.friction, flow.viscosity, particles.velocity, geometry.neighbors,
                        geometry.walls, properties);
  const std::vector<Touches> bodies = find_touches(geometry);
  std::vector<WallLoad> loads;
  for (int wall = 0; wall < std::ssize(geometry.solids.all()); ++wall) {
    const Load sum = geometry.halo().integral(Load::Zero().eval(), [&](int a) {
      return load_from(geometry, flow.projection.pressure_gradient, properties, terms,
                       bodies[geometry.bodies[a]], wall, a);
    });
    loads.push_back({net_of(geometry.domain(), sum.head<3>()), net_of(geometry.domain(), sum.tail<3>())});
  }
  return loads;
}

}  // namespace isph::sharp
