#include "case/symmetry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/sampling.hpp"
#include "isph/core/errors.hpp"
#include "isph/geometry/samples.hpp"

namespace isph {
namespace {

/// Differences under this share are rounding, or the far tail of a feature that is elsewhere.
constexpr double symmetry_tolerance = 1e-4;
constexpr int symmetry_samples = 200;

/// Points of the domain, in and round the liquid: as far out again as it is wide, which is where it may
/// spread.
std::vector<Vec3> points_round_liquid(const Case& setup) {
  Bounds liquid;
  for (const Vec3& point : points_in_liquid(setup)) liquid.extend(point);
  if (liquid.isEmpty()) liquid.extend(Vec3::Zero().cwiseMax(setup.domain.min).cwiseMin(setup.domain.max));
  const double margin = std::max(liquid.sizes().maxCoeff(), 20 * setup.spacing);
  const Bounds box = Bounds(Vec3(liquid.min().array() - margin), Vec3(liquid.max().array() + margin))
                         .intersection({setup.domain.min, setup.domain.max});
  std::vector<Vec3> points;
  for (int i = 0; i < symmetry_samples && !box.isEmpty(); ++i) points.push_back(sample_in(box, i));
  return points;
}

/// Where a value is compared with that at its image. A formula that repeats need only match at the faces.
Vec3 to_compare(Vec3 point, const Seam& seam, const Case& setup) {
  // Just off the face, where a stripe may well end.
  if (!seam.is_mirror) point[seam.axis] = seam.low + 1e-3 * setup.spacing;
  return point;
}

/// `value` is compared with itself at the image of each point; a point where it is not finite is passed over.
void require_same_at_images(const Node& node, const OfPlaceAndTime& value, const std::vector<Vec3>& points,
                            const std::vector<double>& times, const Seam& seam, double tolerance) {
  for (const double time : times) {
    for (const Vec3& point : points) {
      const Vec3 image = seam.image_of(point);
      if (!(std::abs(value(point, time) - value(image, time)) > tolerance)) continue;
      refuse(node, fmt::format("it contradicts {}: it differs {} from its value at {}. Write it with {}",
                               seam.name(), describe_sample(point, time), describe_point(image),
                               seam.is_mirror ? "abs" : "mod"));
    }
  }
}

}  // namespace

std::string Seam::name() const {
  return is_mirror ? fmt::format("the mirror plane {} = {:g} m", "xyz"[axis], low)
                   : fmt::format("the period along {}", "xyz"[axis]);
}

std::vector<Seam> seams_of(const Domain& domain) {
  std::vector<Seam> seams;
  for (int axis = 0; axis < 3; ++axis) {
    // A domain that was refused may lack its corners.
    const bool is_periodic =
        domain.periodic[axis] && std::isfinite(domain.max[axis]) && domain.max[axis] > domain.min[axis];
    if ((domain.mirror[axis] || is_periodic) && std::isfinite(domain.min[axis]))
      seams.push_back({axis, domain.mirror[axis], domain.min[axis], domain.max[axis]});
  }
  return seams;
}

void require_symmetric_gravity(const Node& node, const std::vector<Formula>& components, const Case& setup) {
  const VectorOfTime gravity = vector_of_time(components);
  for (const Seam& seam : seams_of(setup.domain)) {
    if (!seam.is_mirror) continue;
    for (const double time : times_to_inspect(components, setup.time.end, 1024)) {
      if (!(std::abs(gravity(time)[seam.axis]) > 1e-12 * gravity(time).norm())) continue;
      refuse(node, fmt::format("it contradicts {}: at t = {:g} s it has {:g} m/s^2 across it. For a floor "
                               "that liquid slides on, "
                               "use a wall with slip: free",
                               seam.name(), time, gravity(time)[seam.axis]));
    }
  }
}

void require_symmetric_pattern(const Node& node, const Formula& angle, const Shape& wall, const Case& setup) {
  for (const Seam& seam : seams_of(setup.domain)) {
    std::vector<Vec3> points;
    for (Vec3 point : points_round_liquid(setup)) {
      point = to_compare(point, seam, setup);
      point -= wall.distance(point) * wall.normal(point);
      // Only where the wall has an image of its own is the formula read on both sides.
      if (std::abs(wall.distance(seam.image_of(point))) > setup.spacing / 2) continue;
      if (seam.is_mirror || std::abs(point[seam.axis] - seam.low) < setup.spacing)
        points.push_back(to_compare(point, seam, setup));
    }
    require_same_at_images(node, of_place_and_time(angle), points,
                           times_to_inspect({angle}, setup.time.end, 16), seam, 180 * symmetry_tolerance);
  }
}

void require_symmetric_tension(const Node& node, const Formula& tension, const Case& setup) {
  const OfPlaceAndTime value = of_place_and_time(tension);
  for (const Seam& seam : seams_of(setup.domain)) {
    std::vector<Vec3> points = points_round_liquid(setup);
    for (Vec3& point : points) point = to_compare(point, seam, setup);
    // A level layer feels only the gradient, so it may go round a period under a tension that rises steadily.
    const Vec3 step = setup.spacing * Vec3::Unit(seam.axis);
    const OfPlaceAndTime rise = [&](const Vec3& point, double time) {
      return value(point + step, time) - value(point, time);
    };
    require_same_at_images(node, seam.is_mirror ? value : rise, points,
                           times_to_inspect({tension}, setup.time.end, 16), seam,
                           symmetry_tolerance * setup.liquid.surface_tension);
  }
}

void require_mirrored(const Node& node, const Case::Pattern& pattern, const std::vector<double>& times,
                      const Case& setup) {
  for (const Seam& seam : seams_of(setup.domain)) {
    if (!seam.is_mirror) continue;
    std::vector<Vec3> points = points_round_liquid(setup);
    for (Vec3& point : points) point = to_compare(point, seam, setup);
    require_same_at_images(node, pattern.value, points, times, seam, symmetry_tolerance * pattern.range);
  }
}

void require_symmetric_velocity(const Node& node, const Case::Fill& fill, const Case& setup) {
  const Bounds box = fill.shape->bounds().intersection({setup.domain.min, setup.domain.max});
  if (box.isEmpty() || !box.sizes().allFinite()) return;
  // A fill that only touches a plane may well fly at its own image.
  const auto is_filled = [&](const Vec3& point) {
    return fill.shape->distance_bound(point) <= 1e-6 * setup.spacing;
  };
  const auto is_liquid = [&](const Vec3& point) {
    return is_filled(point) && std::ranges::none_of(setup.walls, [&](const Wall& wall) {
             return wall.shape->distance_bound(point) < 0;
           });
  };
  for (const Seam& seam : seams_of(setup.domain)) {
    try {
      double fastest = 0;
      std::vector<Vec3> points;
      for (int i = 0; i < symmetry_samples; ++i) {
        Vec3 point = sample_in(box, i);
        if (is_liquid(point)) fastest = std::max(fastest, fill.velocity(point).norm());
        point[seam.axis] = seam.low;
        Vec3 opposite = point;
        if (!seam.is_mirror) opposite[seam.axis] = seam.high;
        if (!is_liquid(point) || !is_filled(opposite)) continue;
        point[seam.axis] += (seam.is_mirror ? 0.5 : 1e-3) * setup.spacing;
        points.push_back(point);
      }
      for (const Vec3& point : points) {
        const Vec3 image = seam.image_of(point);
        if ((seam.turned(fill.velocity(point)) - fill.velocity(image)).norm() <=
            symmetry_tolerance * fastest + 1e-15)
          continue;
        refuse(node,
               fmt::format(
                   "it contradicts {}, which cuts the fill: its value at {} is not the image of that at {}",
                   seam.name(), describe_point(image), describe_point(point)));
      }
    } catch (const InputError&) {  // it has no value beyond the seam, or the run will name the place where it
                                   // has none
    }
  }
}

void require_symmetric_velocity(const Case::EarlierRun& run, const Vec3& point, const Case& setup) {
  if ((point - setup.domain.min).minCoeff() > 0.6 * setup.spacing) return;
  for (const Seam& seam : seams_of(setup.domain)) {
    if (point[seam.axis] - seam.low > 0.6 * setup.spacing) continue;
    const Vec3 own = seam.turned(run.velocity(point));
    if ((own - run.velocity(seam.image_of(point))).norm() <= symmetry_tolerance * own.norm() + 1e-15)
      continue;
    throw InputError(fmt::format("fill.{}.velocity contradicts {}, which cuts the liquid at {}", run.name,
                                 seam.name(), describe_point(point)));
  }
}

void require_symmetric_inlet(const Node& node, const Inlet& inlet, const Case& setup) {
  const double rounding = 1e-3 * setup.spacing;
  for (const Seam& seam : seams_of(setup.domain)) {
    const double offset = inlet.center[seam.axis] - seam.low;
    const double half_width = inlet.radius * inlet.direction.cross(Vec3::Unit(seam.axis)).norm();
    if (!seam.is_mirror || (offset >= half_width - rounding && offset > rounding)) continue;
    const bool has_image = std::ranges::any_of(setup.inlets, [&](const Inlet& other) {
      return (other.center - seam.image_of(inlet.center)).norm() < rounding &&
             other.direction.isApprox(seam.turned(inlet.direction), 1e-6);
    });
    if (!has_image) {
      refuse(node, fmt::format("it contradicts {}: it must be clear of that on the simulated side, or be "
                               "centred on it and blow along it",
                               seam.name()));
    }
  }
}

}  // namespace isph
