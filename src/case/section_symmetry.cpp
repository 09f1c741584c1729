#include "case/section_symmetry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/sampling.hpp"
#include "isph/core/errors.hpp"
#include "isph/core/section.hpp"
#include "isph/geometry/samples.hpp"

namespace isph {
namespace {

constexpr int shape_samples = 1500;
constexpr int formula_samples = 200;
/// Primes, so that a periodic input is not met at one phase only.
constexpr int vector_times = 1009;
constexpr int formula_times = 17;
/// A share of a value under which a difference is rounding.
constexpr double value_tolerance = 1e-4;
/// In spacings. Shapes from formulas are known no better.
constexpr double shape_tolerance = 0.1;
/// Of the radius: what a mesh with 24 facets round it lacks of a circle.
constexpr double facet_tolerance = 0.009;
/// In spacings: a wall is felt this far from a planar section.
constexpr double least_wall_reach = 4;

using Reason = std::optional<std::string>;

class SymmetryTest {
 public:
  SymmetryTest(const Case& setup, Section section) : setup_(setup), round_(section == Section::axisymmetric) {
    for (const Vec3& point : points_in_liquid(setup)) scene_.extend(point);
    if (scene_.isEmpty()) scene_.extend(Vec3::Zero());
    const double margin = std::max(2 * scene_.sizes().maxCoeff(), 50 * setup.spacing);
    scene_ = Bounds(Vec3(scene_.min().array() - margin), Vec3(scene_.max().array() + margin));
  }

  [[nodiscard]] Reason of_domain() const {
    for (int axis = 0; round_ && axis < 2; ++axis) {
      if (domain_.periodic[axis]) return fmt::format("it is periodic in {}", "xy"[axis]);
      if (domain_.mirror[axis] && domain_.min[axis] != 0) return "a mirror plane does not hold the axis";
    }
    if (round_ && radial_limit(domain_) <= 0) return "the axis is not inside it";
    if (!round_ && !domain_.periodic[1] && (domain_.min.y() > 0 || domain_.max.y() < 0))
      return "y = 0 is not inside it";
    return std::nullopt;
  }

  /// Of a vector that may only point along one axis.
  [[nodiscard]] Reason of_vector(const VectorOfTime& vector, int axis, std::string_view name) const {
    for (int sample = 0; sample <= vector_times; ++sample) {
      const double time = setup_.time.end * sample / vector_times;
      const Vec3 value = vector(time);
      if (value.cross(Vec3::Unit(axis)).norm() > 1e-9 * value.norm())
        return fmt::format("at t = {:g} s {} is not along {}", time, name, "xyz"[axis]);
    }
    return std::nullopt;
  }

  [[nodiscard]] Reason of_formula(const OfPlaceAndTime& value, const std::vector<Vec3>& points, double scale,
                                  std::string_view name) const {
    for (int sample = 0; value && sample <= formula_times; ++sample) {
      const double time = setup_.time.end * sample / formula_times;
      for (const Vec3& point : points) {
        if (std::abs(value(point, time) - value(in_section(point), time)) > value_tolerance * scale)
          return fmt::format("{} {} differs from that at {}", name, describe_sample(point, time),
                             describe_point(in_section(point)));
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] Reason of_tension() const {
    return of_formula(setup_.liquid.varying_tension, points_in(scene_, formula_samples),
                      setup_.liquid.surface_tension, "the surface tension");
  }

  [[nodiscard]] Reason of_pattern(const Case::Pattern& pattern) const {
    return of_formula(pattern.value, points_in(scene_, formula_samples), pattern.range, pattern.key);
  }

  [[nodiscard]] Reason of_inlet(const Inlet& inlet) const {
    if (!round_) return std::abs(inlet.direction.y()) > 1e-9 ? Reason("it blows along y") : std::nullopt;
    if (inlet.center.head<2>().norm() > 1e-3 * setup_.spacing) return "its centre is off the axis";
    return inlet.direction.head<2>().norm() > 1e-9 ? Reason("it does not blow along the axis") : std::nullopt;
  }

  [[nodiscard]] Reason of_wall(const Wall& wall) const {
    if (Reason reason = of_shape(*wall.shape, true)) return reason;
    if (wall.wetting) {
      std::vector<Vec3> points = surface_points(*wall.shape, region_of(*wall.shape), formula_samples);
      for (const OfPlaceAndTime& angle : {wall.wetting->advancing, wall.wetting->receding}) {
        if (Reason reason = of_formula(angle, points, 180, "its contact angle")) return reason;
      }
    }
    return wall.motion ? of_motion(*wall.motion, *wall.shape) : std::nullopt;
  }

  [[nodiscard]] Reason of_fill(const Case::Fill& fill) const {
    if (Reason reason = of_shape(*fill.shape, false)) return reason;
    std::vector<Vec3> points = points_in(region_of(*fill.shape), formula_samples);
    std::erase_if(points, [&](const Vec3& point) { return fill.shape->distance_bound(point) > 0; });
    return of_velocity(fill.velocity, points);
  }

  [[nodiscard]] Reason of_earlier_run(const Case::EarlierRun& run) const {
    return run.velocity ? of_velocity(run.velocity, points_in(scene_, formula_samples)) : std::nullopt;
  }

  [[nodiscard]] bool finds_swirl() const {
    const auto crosses = [&](const VectorOfTime& vector, int axis) {
      return of_vector([&](double time) -> Vec3 { return vector(time)[axis] * Vec3::UnitY(); }, 0, "")
          .has_value();
    };
    const auto drags = [&](const Wall& wall) {
      return wall.motion && (crosses(wall.motion->velocity, 1) || crosses(wall.motion->angular_velocity, 2));
    };
    const auto swirls = [&](const Case::Fill& fill) {
      try {
        return std::ranges::any_of(points_in(region_of(*fill.shape), shape_samples), [&](const Vec3& point) {
          return fill.shape->distance_bound(point) <= 0 && fill.velocity(in_section(point)).y() != 0;
        });
      } catch (const InputError&) {
        return true;
      }
    };
    return !setup_.earlier_runs.empty() || crosses(setup_.gravity.at, 1) ||
           std::ranges::any_of(setup_.walls, drags) || std::ranges::any_of(setup_.fills, swirls);
  }

 private:
  [[nodiscard]] Turn turn_at(const Vec3& point) const { return round_ ? Turn::into_section(point) : Turn(); }
  [[nodiscard]] Vec3 in_section(const Vec3& point) const {
    Vec3 image = turn_at(point) * point;
    image.y() = !round_ && domain_.periodic[1] ? (domain_.min.y() + domain_.max.y()) / 2 : 0;
    return image;
  }
  [[nodiscard]] bool is_simulated(const Vec3& point) const {
    return Bounds(domain_.min, domain_.max).contains(point) &&
           (!round_ || point.head<2>().norm() < radial_limit(domain_));
  }

  /// A planar case with no period says nothing of its length, so a shape's own ends are passed over.
  [[nodiscard]] Bounds region_of(const Shape& shape) const {
    const Bounds own = shape.bounds();
    Bounds region = scene_;
    for (int axis = 0; axis < 3; ++axis) {
      if (std::isfinite(own.min()[axis])) region.min()[axis] = own.min()[axis] - setup_.spacing;
      if (std::isfinite(own.max()[axis])) region.max()[axis] = own.max()[axis] + setup_.spacing;
      // Of a shape that is endless on one side, and lies beyond the scene.
      if (region.min()[axis] > region.max()[axis]) std::swap(region.min()[axis], region.max()[axis]);
    }
    if (round_) return region;
    const double half = std::min({-own.min().y(), own.max().y(), scene_.sizes().maxCoeff()}) / 2;
    region.min().y() = domain_.periodic[1] ? domain_.min.y() : -half;
    region.max().y() = domain_.periodic[1] ? domain_.max.y() : half;
    return region;
  }

  [[nodiscard]] std::vector<Vec3> points_in(const Bounds& region, int count) const {
    const Bounds box = region.intersection({domain_.min, domain_.max});
    std::vector<Vec3> points;
    for (int i = 0; i < count && !box.isEmpty(); ++i) {
      if (is_simulated(sample_in(box, i))) points.push_back(sample_in(box, i));
    }
    return points;
  }

  /// Small features are found too, since each is the nearest to some space.
  [[nodiscard]] std::vector<Vec3> surface_points(const Shape& shape, const Bounds& region, int count) const {
    constexpr int rounds = 2;
    std::vector<Vec3> points = points_in(region, count);
    for (Vec3& point : points) {
      for (int round = 0; round < rounds; ++round) point -= shape.distance(point) * shape.normal(point);
    }
    const double inset = setup_.spacing / 100;
    std::erase_if(points, [&](const Vec3& point) {
      const bool is_end =
          !round_ && (point.y() < region.min().y() + inset || point.y() > region.max().y() - inset);
      return is_end || !is_simulated(point) || std::abs(shape.distance(point)) > inset;
    });
    return points;
  }

  [[nodiscard]] Reason of_shape(const Shape& shape, bool is_wall) const {
    const Bounds own = shape.bounds();
    const double reach = (is_wall ? least_wall_reach : 1) * setup_.spacing;
    if (!round_ && !domain_.periodic[1] && (own.min().y() > -reach || own.max().y() < reach))
      return fmt::format("it must reach at least {:g} m to both sides of y = 0", reach);
    const auto is_buried = [&](const Vec3& point, double tolerance) {
      return !is_wall && std::ranges::any_of(setup_.walls, [&](const Wall& wall) {
        return wall.shape->distance(point) < tolerance;
      });
    };
    const Bounds region = region_of(shape);
    for (const bool on_surface : {true, false}) {
      for (const Vec3& point :
           on_surface ? surface_points(shape, region, shape_samples) : points_in(region, shape_samples)) {
        const double facets = round_ && std::ranges::any_of(setup_.input_files, &Case::InputFile::is_mesh)
                                  ? facet_tolerance * point.head<2>().norm()
                                  : 0;
        const double tolerance = shape_tolerance * setup_.spacing + facets;
        const double here = shape.distance(point);
        const double there = shape.distance(in_section(point));
        const bool differs = on_surface ? std::abs(there) > tolerance
                                        : here * there < 0 && std::abs(here - there) > 2 * tolerance;
        if (differs && !is_buried(point, tolerance))
          return fmt::format("its shape at {} is not that at {}", describe_point(point),
                             describe_point(in_section(point)));
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] Reason of_motion(const Motion& motion, const Shape& shape) const {
    if (Reason reason = of_vector(motion.angular_velocity, round_ ? 2 : 1, "its axis of turning"))
      return reason;
    if (const std::optional<FreeBody>& body = motion.free) {
      const auto pull = [&](double time) -> Vec3 {
        const Vec3 force = body->force(time) + body->stiffness * (body->anchor - motion.center);
        return round_ ? force : Vec3(force.y() * Vec3::UnitY());
      };
      if (Reason reason = of_vector(pull, round_ ? 2 : 0, "the pull of its force and spring")) return reason;
    }
    if (round_) {
      const auto sweep = [&](double time) -> Vec3 {
        return motion.angular_velocity(time).cross(motion.center);
      };
      if (of_vector(sweep, 2, "")) return "it turns round a point that is off the axis";
      return of_vector(motion.velocity, 2, "its velocity");
    }
    const auto lengthwise = [&](double time) -> Vec3 { return motion.velocity(time).y() * Vec3::UnitY(); };
    const bool has_end = !domain_.periodic[1] &&
                         (std::isfinite(shape.bounds().min().y()) || std::isfinite(shape.bounds().max().y()));
    return has_end && of_vector(lengthwise, 0, "") ? Reason("it moves along y, where it has an end")
                                                   : std::nullopt;
  }

  [[nodiscard]] Reason of_velocity(const std::function<Vec3(const Vec3&)>& velocity,
                                   const std::vector<Vec3>& points) const {
    try {
      double fastest = 0;
      for (const Vec3& point : points) fastest = std::max(fastest, velocity(point).norm());
      for (const Vec3& point : points) {
        if ((turn_at(point) * velocity(point) - velocity(in_section(point))).norm() >
            value_tolerance * fastest)
          return fmt::format("its velocity at {} is not the image of that at {}", describe_point(point),
                             describe_point(in_section(point)));
      }
    } catch (const InputError&) {  // the run will name the place where it has no value
    }
    return std::nullopt;
  }

  const Case& setup_;
  const Domain& domain_ = setup_.domain;
  bool round_;
  /// The liquid and the space into which it may spread.
  Bounds scene_;
};

}  // namespace

bool has_swirl(const Case& setup, Section section) { return SymmetryTest(setup, section).finds_swirl(); }

double radial_limit(const Domain& domain) {
  double limit = domain.max.head<2>().minCoeff();
  for (int axis = 0; axis < 2; ++axis) {
    if (!domain.mirror[axis]) limit = std::min(limit, -domain.min[axis]);
  }
  return limit;
}

std::optional<Asymmetry> find_asymmetry(const Case& setup, Section section) {
  const SymmetryTest test(setup, section);
  std::optional<Asymmetry> found;
  const auto look_at = [&](const std::string& key, const std::string& entry, const auto& reason_of) {
    if (found) return;
    if (const Reason reason = reason_of()) found = {key, entry, *reason};
  };
  look_at("domain", "", [&] { return test.of_domain(); });
  if (section == Section::axisymmetric)
    look_at("gravity", "", [&] { return test.of_vector(setup.gravity.at, 2, "it"); });
  look_at("liquid", "", [&] { return test.of_tension(); });
  for (const Case::Pattern& pattern : setup.patterns)
    look_at(pattern.key.substr(0, pattern.key.find('.')), "", [&] { return test.of_pattern(pattern); });
  for (const Inlet& inlet : setup.inlets) look_at("inlets", inlet.name, [&] { return test.of_inlet(inlet); });
  for (const Wall& wall : setup.walls) look_at("walls", wall.name, [&] { return test.of_wall(wall); });
  for (const Case::Fill& fill : setup.fills) look_at("fill", fill.name, [&] { return test.of_fill(fill); });
  for (const Case::EarlierRun& run : setup.earlier_runs)
    look_at("fill", run.name, [&] { return test.of_earlier_run(run); });
  return found;
}

}  // namespace isph
