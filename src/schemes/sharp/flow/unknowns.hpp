// The few unknowns that are solved for with the pressure's increment q: that of each pocket, Q, and the
// acceleration of each free body, z. With the anchor K, a body's flux g and a dry face's area S,
//   (A q)_a - K Q - 2 g . z = source,
//   diagonal Q - sum V K q - S . z = drive,
//   z = mobility (-sum V 2 g q - S Q).
// Eliminating them leaves a matrix for q that is still symmetric and positive.

#pragma once

#include <Eigen/Cholesky>
#include <vector>

#include "isph/core/particles.hpp"
#include "schemes/sharp/properties.hpp"

namespace isph::sharp {

/// Its functions are collective.
class Unknowns {
 public:
  struct PocketRow {
    double diagonal;
    double drive;
  };
  struct SurfaceTie {
    int particle;
    int pocket;
    double anchor;
  };
  struct WallTie {
    int particle;
    int wall;
    Screw flux;
  };

  std::vector<PocketRow> pockets;
  std::vector<SurfaceTie> surface_ties;
  /// One for each wall, or none.
  std::vector<Matrix6> mobilities;
  std::vector<WallTie> wall_ties;
  std::vector<DryFace> dry_faces;

  /// Q and z.
  Eigen::VectorXd increments;
  std::vector<Screw> accelerations;

  void clear();
  [[nodiscard]] bool empty() const { return pockets.empty() && mobilities.empty(); }

  /// Once all have been added. It adds their drives to the source of q.
  void prepare(const Particles& particles, Scalars& source);
  void add_product(const Scalars& values, Scalars& product);
  /// Finds them for this q.
  void finish(const Scalars& increment) { solve(&increment, 1); }

 private:
  /// Null stands for a q of zero.
  void solve(const Scalars* increment, double drive_share);
  /// Adds K Q + 2 g . z.
  void scatter(Scalars& field, double factor) const;

  const Particles* particles_ = nullptr;
  /// Of the pockets' rows once the bodies are eliminated. It is used only if there are dry faces.
  Eigen::LDLT<Eigen::MatrixXd> joined_rows_;
};

}  // namespace isph::sharp
