#include "case/wall_images.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/sampling.hpp"
#include "case/sections.hpp"
#include "case/symmetry.hpp"
#include "isph/geometry/samples.hpp"
#include "isph/geometry/shapes.hpp"

namespace isph {
namespace {

// In spacings.
/// How far from a seam the walls must match: a support, and a little for the tables of `sharp`.
constexpr double seam_reach = 3.5;
/// Two faces that are nearer than this are one, as drawn with other facets.
constexpr double same_face = 0.1;
/// The edges of a `formula` shape are placed no better than this,
constexpr double same_edge = 1;
/// so a few samples may be off by up to that.
constexpr double edge_share = 0.1;
/// Stands for the extent of what has none.
constexpr double endless = 200;

constexpr int wall_samples = 400;

Bounds made_finite(Bounds box, double spacing) {
  for (int axis = 0; axis < 3; ++axis) {
    double& low = box.min()[axis];
    double& high = box.max()[axis];
    if (std::isinf(low)) low = std::min(high, 0.0) - endless * spacing;
    if (std::isinf(high)) high = std::max(low, 0.0) + endless * spacing;
  }
  return box;
}

bool is_short(const Shape& shape, const Seam& seam) {
  return !seam.is_mirror && shape.bounds().sizes()[seam.axis] <= (seam.high - seam.low) * (1 + 1e-6);
}

/// Enough copies to cover the box and its surroundings.
ShapePtr with_periodic_images(const ShapePtr& shape, const Seam& seam, double spacing) {
  const double period = seam.high - seam.low;
  const double reach = std::max(period / 2, 2 * seam_reach * spacing);
  const double first = std::ceil((seam.low - reach - shape->bounds().max()[seam.axis]) / period);
  const double last = std::floor((seam.high + reach - shape->bounds().min()[seam.axis]) / period);
  Eigen::Vector3i count = Eigen::Vector3i::Ones();
  count[seam.axis] = static_cast<int>(last - first) + 1;
  return repeated(translated(shape, first * period * Vec3::Unit(seam.axis)), count,
                  period * Vec3::Unit(seam.axis));
}

/// How far from its centre, along an axis, a free body may turn the point at the end of an arm.
double sweep_of(const FreeBody& body, Vec3 arm, int axis) {
  const std::array<int, 2> others{(axis + 1) % 3, (axis + 2) % 3};
  if (body.locked[3 + others[0]] && body.locked[3 + others[1]]) return std::abs(arm[axis]);
  for (int i = 0; i < 2; ++i) {
    if (body.locked[3 + axis] && body.locked[3 + others[1 - i]]) arm[others[i]] = 0;
  }
  return arm.norm();
}

/// The walls at one seam.
class WallsAtSeam {
 public:
  WallsAtSeam(const Seam& seam, Case& setup) : seam_(seam), setup_(setup), spacing_(setup.spacing) {
    constexpr int times = 61;  // a prime, so that a periodic motion is not met at one phase only
    for (int i = 0; i <= times; ++i) times_.push_back(setup.time.end * i / times);
  }

  void add_images(Wall& wall) const {
    if (!moves_along_seam(wall) || find_worst_mismatch(wall).size <= same_face) return;
    wall.shape = with_images(wall.shape);
  }

  void require_images(const Node& entry, const Wall& wall) const {
    if (!seam_.is_mirror && !moves_along_seam(wall)) return require_room_to_turn(*entry.find("motion"), wall);
    if (is_beside_image(wall)) return;
    const Mismatch worst = find_worst_mismatch(wall);
    if (worst.size > same_edge || worst.share > edge_share) {
      refuse(entry,
             fmt::format("its shape contradicts {}: it has a face at {}, and there is none like it at {}",
                         seam_.name(), describe_point(worst.point), describe_point(image_of(worst.point))));
    }
    for (const Vec3& point : points_by(wall)) require_same_wall(entry, wall, point);
  }

  /// The part of a moving wall that stands for its images is the box, or for one that spins, what is round
  /// its centre.
  void set_tiling(Wall& wall) const {
    if (!wall.motion) return;
    if (seam_.is_mirror) {
      wall.motion->has_image[seam_.axis] = is_beside_image(wall);
      return;
    }
    wall.motion->tiling.period[seam_.axis] = seam_.high - seam_.low;
    wall.motion->tiling.middle[seam_.axis] =
        moves_along_seam(wall) ? (seam_.low + seam_.high) / 2 : wall.motion->center[seam_.axis];
  }

 private:
  struct Mismatch {
    /// In spacings.
    double size = 0;
    Vec3 point = Vec3::Zero();
    /// Of the samples, those that do not match.
    double share = 0;
  };

  /// Whether its motion takes the seam into itself, or into one parallel to it round a period.
  [[nodiscard]] bool moves_along_seam(const Wall& wall) const {
    if (wall.is_free()) return wall.motion->free->is_cut[seam_.axis];
    return !wall.motion || std::ranges::all_of(times_, [&](double time) {
      const Vec3 velocity = wall.motion->velocity(time);
      const Vec3 spin = wall.motion->angular_velocity(time);
      return spin.cross(Vec3::Unit(seam_.axis)).norm() <= 1e-12 * spin.norm() &&
             (!seam_.is_mirror || std::abs(velocity[seam_.axis]) <= 1e-12 * velocity.norm());
    });
  }

  /// Such a wall may move as it likes.
  [[nodiscard]] bool is_beside_image(const Wall& wall) const {
    return seam_.is_mirror && !moves_along_seam(wall) &&
           wall.shape->bounds().min()[seam_.axis] >= seam_.low - same_face * spacing_;
  }

  [[nodiscard]] Vec3 image_of(const Vec3& point) const {
    if (seam_.is_mirror || (point[seam_.axis] >= seam_.low && point[seam_.axis] <= seam_.high))
      return seam_.image_of(point);
    Tiling cell;
    cell.period[seam_.axis] = seam_.high - seam_.low;
    cell.middle[seam_.axis] = (seam_.low + seam_.high) / 2;
    return cell.fold(point);
  }

  /// The domain, with other limits along the seam's axis.
  [[nodiscard]] Bounds slab(double low, double high) const {
    Bounds box(setup_.domain.min, setup_.domain.max);
    box.min()[seam_.axis] = low;
    box.max()[seam_.axis] = high;
    return box;
  }

  /// Where a part of a wall must have an image.
  [[nodiscard]] std::vector<Bounds> regions_of(const Shape& part) const {
    const double reach = seam_reach * spacing_;
    const double rounding = same_face * spacing_;
    const double low = part.bounds().min()[seam_.axis];
    const double high = part.bounds().max()[seam_.axis];
    if (seam_.is_mirror) {
      if (low > seam_.low + rounding) return {};
      return {high < seam_.low + rounding ? slab(-HUGE_VAL, seam_.low + reach)
                                          : slab(seam_.low - reach, seam_.low + reach)};
    }
    if (is_short(part, seam_) && (high < seam_.low || low > seam_.high)) return {slab(-HUGE_VAL, HUGE_VAL)};
    return {slab(seam_.low - reach, seam_.low + reach), slab(seam_.high - reach, seam_.high + reach)};
  }

  [[nodiscard]] const Wall& nearest_wall(const Vec3& point) const {
    if (setup_.walls.size() == 1) return setup_.walls.front();
    return *std::ranges::min_element(setup_.walls, {},
                                     [&](const Wall& wall) { return wall.shape->distance_bound(point); });
  }

  /// Points half a spacing off the wall's open faces, where those must have images.
  [[nodiscard]] std::vector<Vec3> points_by(const Wall& wall) const {
    std::vector<Vec3> points;
    const std::vector<ShapePtr> parts = leaves_of(wall.shape);
    const int samples = std::max(wall_samples / static_cast<int>(parts.size()), wall_samples / 10);
    for (const ShapePtr& part : parts) {
      const Bounds own = part->bounds();
      for (const Bounds& region : regions_of(*part)) {
        Bounds box =
            region.intersection({Vec3(own.min().array() - spacing_), Vec3(own.max().array() + spacing_)});
        if (box.isEmpty()) continue;
        box = made_finite(box, spacing_);
        for (int i = 0; i < samples; ++i) {
          Vec3 point = sample_in(box, i);
          for (int round = 0; round < 3; ++round) {
            point = point.cwiseMax(box.min()).cwiseMin(box.max());
            point -= part->distance(point) * part->normal(point);
            if (box.contains(point)) break;
          }
          // A part that is cut out of another faces the other way.
          for (const double side : {0.5, -0.5}) {
            const Vec3 off = point + side * spacing_ * part->normal(point);
            if (region.contains(off) && &nearest_wall(off) == &wall && wall.shape->distance_bound(off) > 0 &&
                wall.shape->distance(off) < spacing_)
              points.push_back(off);
          }
        }
      }
    }
    return points;
  }

  [[nodiscard]] Mismatch find_worst_mismatch(const Wall& wall) const {
    const std::vector<Vec3> points = points_by(wall);
    Mismatch worst;
    for (const Vec3& point : points) {
      const Vec3 image = image_of(point);
      const Shape& other = *nearest_wall(image).shape;
      double size = std::abs(other.distance(image) - wall.shape->distance(point)) / spacing_;
      // A plane has no facets, so any tilt is meant.
      const bool are_planes = wall.shape->half_space() && other.half_space();
      if (are_planes && size > 1e-6) size = std::max(size, 2 * same_face);
      if (size > same_face) worst.share += 1.0 / static_cast<double>(points.size());
      if (size > worst.size) std::tie(worst.size, worst.point) = std::pair(size, point);
    }
    return worst;
  }

  /// Whether `whole` has solid within `box` that `part` has not.
  [[nodiscard]] bool adds_solid(const Shape& whole, const Shape& part, Bounds box) const {
    box = box.intersection(whole.bounds());
    if (box.isEmpty()) return false;
    box = made_finite(box, spacing_);
    for (int i = 0; i < wall_samples; ++i) {
      // From a sample, and from just under the nearest face, since the difference may be a thin one.
      const Vec3 sample = sample_in(box, i);
      for (const Vec3& point : {sample, Vec3(sample - whole.distance(sample) * whole.normal(sample))}) {
        if (box.contains(point) && whole.distance_bound(point) < 1e-3 * spacing_ &&
            part.distance(point) > same_edge / 2 * spacing_)
          return true;
      }
    }
    return false;
  }

  /// A part that is shorter than a period wraps round. One that is longer, or that reaches through a mirror
  /// plane, goes on into its image if it ends too soon, and that changes nothing of what the case gave.
  [[nodiscard]] ShapePtr with_images(const ShapePtr& part) const {
    if (is_short(*part, seam_)) return with_periodic_images(part, seam_, spacing_);
    if (ShapePtr whole = part->with_parts([&](const ShapePtr& inner) { return with_images(inner); }))
      return whole;
    const double low = part->bounds().min()[seam_.axis];
    const double high = part->bounds().max()[seam_.axis];
    const double reach = (seam_reach + same_edge) * spacing_;
    if (part->half_space()) return part;
    if (seam_.is_mirror) {
      if (low < seam_.low - reach || low > seam_.low + same_face * spacing_ ||
          high < seam_.low + same_face * spacing_)
        return part;
      const ShapePtr whole = make_union({part, reflected(part, seam_.axis, seam_.low)});
      return adds_solid(*whole, *part, slab(low, high)) ? part : whole;
    }
    if (!std::isfinite(high - low) || (low < seam_.low - reach && high > seam_.high + reach) ||
        high - low > 100 * (seam_.high - seam_.low))
      return part;
    const ShapePtr whole = with_periodic_images(part, seam_, spacing_);
    return adds_solid(*whole, *part, slab(seam_.low, seam_.high)) ? part : whole;
  }

  /// The wall at a point's image must wet and move as the image of this one does.
  void require_same_wall(const Node& entry, const Wall& wall, const Vec3& point) const {
    const Vec3 image = image_of(point);
    const Wall& other = nearest_wall(image);
    // In a corner, either wall may be the nearer.
    if (other.shape->normal(image).dot(seam_.turned(wall.shape->normal(point))) < 0.9) return;
    const auto refuse_key = [&](const char* key, std::string_view reason) {
      const Node* node = entry.find(key);
      refuse(node != nullptr ? *node : entry, fmt::format("it contradicts {}: {}", seam_.name(), reason));
    };
    // Two walls may meet in a periodic face, but must then be listed on both sides of it.
    if (&other != &wall && std::abs(wall.resting_angle(point, 0) - other.resting_angle(image, 0)) > 0.1 &&
        (seam_.is_mirror || !wall.wetting))
      refuse_key("contact_angle", fmt::format("its image, '{}', has another angle", other.name));
    if (other.slip_length != wall.slip_length)
      refuse_key("slip", fmt::format("its image, '{}', has another slip", other.name));
    if (!wall.motion && !other.motion) return;
    const auto velocity = [](const Wall& of, const Vec3& at, double time) -> Vec3 {
      return of.motion ? Vec3(of.motion->velocity(time) +
                              of.motion->angular_velocity(time).cross(at - of.motion->center))
                       : Vec3::Zero();
    };
    for (const double time : times_) {
      const Vec3 own = velocity(wall, point, time);
      if ((seam_.turned(own) - velocity(other, image, time)).norm() <= 1e-9 * own.norm()) continue;
      refuse_key("motion", fmt::format("the wall's velocity {} is not the image of that at {}",
                                       describe_sample(point, time), describe_point(image)));
    }
  }

  /// Each image of a wall that spins across a period turns about its own centre.
  void require_room_to_turn(const Node& node, const Wall& wall) const {
    const Bounds box = wall.shape->bounds();
    bool fits = std::isfinite(box.sizes()[seam_.axis]);
    for (int i = 0; i < wall_samples && fits; ++i) {
      const Vec3 sample = sample_in(made_finite(box, spacing_), i);
      const Vec3 arm =
          sample - wall.shape->distance(sample) * wall.shape->normal(sample) - wall.motion->center;
      fits = std::ranges::all_of(times_, [&](double time) {
        const Vec3 spin = wall.motion->angular_velocity(time).normalized();
        if (wall.is_free())
          return sweep_of(*wall.motion->free, arm, seam_.axis) <= (seam_.high - seam_.low) / 2;
        const double along = spin[seam_.axis];
        return std::abs(along * arm.dot(spin)) +
                   std::sqrt(std::max(1 - along * along, 0.0)) * arm.cross(spin).norm() <=
               (seam_.high - seam_.low) / 2 + same_face * spacing_;
      });
    }
    if (!fits)
      refuse(node, fmt::format("it contradicts {}: as the wall turns, it would run into its own image",
                               seam_.name()));
  }

  Seam seam_;
  Case& setup_;
  double spacing_;
  std::vector<double> times_;
};

}  // namespace

void continue_walls_into_images(Reader& in, const Node& list, Case& setup) {
  std::vector<WallsAtSeam> seams;
  for (const Seam& seam : seams_of(setup.domain)) seams.emplace_back(seam, setup);
  // Twice, since a part that one period brings into the box may then lie across another.
  for (int round = 0; round < (seams.size() > 1 ? 2 : 1); ++round) {
    for (const WallsAtSeam& seam : seams) {
      for (Wall& wall : setup.walls) seam.add_images(wall);
    }
  }
  for (std::size_t w = 0; w < setup.walls.size(); ++w) {
    in.attempt([&] {
      for (const WallsAtSeam& seam : seams) seam.require_images(list.children[w], setup.walls[w]);
    });
  }
  if (!in.problems.empty()) return;
  for (const WallsAtSeam& seam : seams) {
    for (Wall& wall : setup.walls) seam.set_tiling(wall);
  }
}

ShapePtr wrapped_if_short(ShapePtr shape, const Case& setup) {
  for (const Seam& seam : seams_of(setup.domain)) {
    if (is_short(*shape, seam)) shape = with_periodic_images(shape, seam, setup.spacing);
  }
  return shape;
}

}  // namespace isph
