#pragma once

#include <vector>

namespace isph::sharp {

/// What the kernel's sums would gain from particles beyond a plane. Walls and gas have no particles and
/// enter through these.
struct BeyondPlane {
  double mass = 0;         ///< sum of W
  double flux = 0;         ///< sum of f z, where z is the offset across the plane
  double curved_mass = 0;  ///< the change of `mass` with the sum of the plane's principal curvatures
  // With the viscous weight v:
  double viscous_moment = 0;   ///< sum of v r^4 / 3, which is 1 over all space
  double tangential_drag = 0;  ///< sum of v z x^2
  double normal_drag = 0;      ///< sum of v z^3
  /// The share of the viscous force of a parabolic profile that a linear one beyond the plane misses.
  double missed_curvature = 0;
};

/// The parts of a plane's mass and flux that are left when the plane ends at a straight edge.
struct EdgeShares {
  double mass;
  double flux;
};

/// Tables of the kernel's integrals near flat boundaries.
class KernelIntegrals {
 public:
  static const KernelIntegrals& instance();

  /// The sum of W over the whole cubic lattice.
  [[nodiscard]] double lattice_sum() const { return lattice_sum_; }
  /// The same for close-packed rods, as in a section.
  [[nodiscard]] double section_sum() const { return section_sum_; }
  /// A pair's viscous weight is v = viscous_scale f.
  [[nodiscard]] double viscous_scale() const { return viscous_scale_; }
  /// For layers of particles that start half a spacing beyond a plane `distance` away. Liquid forms such
  /// layers, and they fit its sums ten times better than a continuum does.
  [[nodiscard]] BeyondPlane beyond_plane(double distance) const;
  /// `to_edge` runs along the plane from the particle's foot to the edge, and is negative if the foot lies
  /// past it. The two faces of a wedge add up to its exact integrals.
  [[nodiscard]] EdgeShares edge_shares(double distance, double to_edge) const;

  /// The integral of W beyond a plane, which may be behind the particle, its derivative and its inverse.
  [[nodiscard]] double continuum_mass(double distance) const;
  [[nodiscard]] double continuum_flux(double distance) const;
  [[nodiscard]] double distance_of_mass(double mass) const;

 private:
  KernelIntegrals();
  void tabulate_planes();
  void tabulate_edges();

  double lattice_sum_ = 0;
  double section_sum_ = 0;
  double viscous_scale_ = 0;
  std::vector<BeyondPlane> layered_;
  std::vector<double> continuum_mass_;
  std::vector<double> continuum_flux_;
  std::vector<EdgeShares> edge_shares_;
};

}  // namespace isph::sharp
