#pragma once

#include <vector>

#include "schemes/sharp/walls/solids.hpp"

namespace isph::sharp {

/// The mouth of an inlet, where it is now.
class Disc {
 public:
  /// Where a point lies: above the disc's face, and how far its foot on that is from the axis.
  struct Place {
    double height;
    double aside;
  };

  /// Both must outlive this.
  Disc(const Inlet& given, const Model& model);
  void move_to(const Eigen::Isometry3d& pose);

  // Both are of the point's periodic image that is nearest to the disc.
  [[nodiscard]] Vec3 offset_of(const Vec3& point) const {
    return Tiling{tiling_.period, center}.fold(point) - center;
  }
  [[nodiscard]] Place place_of(const Vec3& point) const;
  /// How far the wall lies behind the disc's plane, at this offset from the centre.
  [[nodiscard]] double sag_at(const Vec3& offset) const { return sag_.dot(terms_at(offset)); }
  /// The integral of the kernel over the disc, for a particle at this place.
  [[nodiscard]] double flux_at(const Place& place) const;
  /// The same for layers of particles, as the walls' flux is. It must match that for a plug to be exact.
  [[nodiscard]] double layered_flux(const Place& place, double plane_distance) const;
  /// A point's periodic image in the domain.
  [[nodiscard]] Vec3 folded(const Vec3& point) const { return tiling_.fold(point); }
  /// Whether a point by the disc belongs to the simulated part.
  [[nodiscard]] bool is_simulated(const Vec3& point) const;
  /// The face's area that the hole takes is its section over this.
  [[nodiscard]] double slant_cosine() const { return normal.dot(direction); }
  [[nodiscard]] double speed() const { return flow_rate / open_area; }

  /// Of its wall, continued to a point.
  [[nodiscard]] Vec3 carrier_velocity(const Solids& solids, const Vec3& point) const {
    return carrier < 0 ? Vec3::Zero() : solids.velocity(carrier, point);
  }

  const Inlet& inlet;
  /// The wall behind it, which it moves with; negative if there is none.
  int carrier = -1;
  Vec3 center;
  Vec3 direction;
  /// Of the face at the centre. It differs from the direction where the hole is aslant.
  Vec3 normal;
  /// Axes in its plane. A mirror plane through the centre halves a grid along them exactly. In a section the
  /// first lies in that.
  Vec3 along;
  Vec3 across;
  double radius;
  /// The part of it that is simulated.
  double share = 0;
  /// Of the whole disc, less what walls cover, as a bore does that is narrower than the disc.
  double open_area = 0;
  /// Through the whole disc, in the present step.
  double flow_rate = 0;
  /// What enters by one place and leaves by another, besides that. It is of the simulated part.
  double counterflow = 0;

 private:
  using Terms = Eigen::Matrix<double, 6, 1>;

  void tabulate_flux();
  /// The disc follows a curved face, as a quadratic.
  void fit_sag(const Shape& wall);
  [[nodiscard]] Terms terms_at(const Vec3& offset) const;
  /// The share of the disc over which `test` holds for the first layer of particles.
  template <class Test>
  [[nodiscard]] double share_where(const Test& test) const;

  const Domain& domain_;
  /// The box, along the axes round which the disc wraps. One that is too short to hold it cuts it to a slot.
  Tiling tiling_;
  /// Axes in its plane that turn with it, over its radius.
  Eigen::Matrix<double, 2, 3> to_own_plane_;
  Terms sag_ = Terms::Zero();
  /// Over the flux of the whole plane, by height and by distance from the rim.
  std::vector<double> flux_shares_;
};

}  // namespace isph::sharp
