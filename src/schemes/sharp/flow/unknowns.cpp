#include "schemes/sharp/flow/unknowns.hpp"

#include "isph/core/ranks.hpp"

namespace isph::sharp {

void Unknowns::clear() {
  pockets.clear();
  surface_ties.clear();
  mobilities.clear();
  wall_ties.clear();
  dry_faces.clear();
}

void Unknowns::prepare(const Particles& particles, Scalars& source) {
  particles_ = &particles;
  if (mobilities.empty()) dry_faces.clear();
  if (!dry_faces.empty()) {
    Eigen::MatrixXd rows = Eigen::MatrixXd::Zero(std::ssize(pockets), std::ssize(pockets));
    for (int pocket = 0; pocket < rows.rows(); ++pocket) rows(pocket, pocket) = pockets[pocket].diagonal;
    for (const DryFace& one : dry_faces) {
      for (const DryFace& other : dry_faces) {
        if (one.wall == other.wall)
          rows(one.pocket, other.pocket) += one.area.dot(mobilities[one.wall] * other.area);
      }
    }
    joined_rows_.compute(rows);
  }
  solve(nullptr, 1);
  scatter(source, 1);
}

void Unknowns::add_product(const Scalars& values, Scalars& product) {
  solve(&values, 0);
  scatter(product, -1);
}

void Unknowns::solve(const Scalars* increment, double drive_share) {
  const auto count = std::ssize(pockets);
  Eigen::VectorXd sums = Eigen::VectorXd::Zero(count + 6 * std::ssize(mobilities));
  const auto force_on = [&](int wall) { return sums.segment<6>(count + 6L * wall); };
  if (increment != nullptr) {
    const auto weighted = [&](int a) -> double { return particles_->volume[a] * (*increment)[a]; };
    for (const SurfaceTie& tie : surface_ties) sums[tie.pocket] += tie.anchor * weighted(tie.particle);
    for (const WallTie& tie : wall_ties) force_on(tie.wall) -= 2 * weighted(tie.particle) * tie.flux;
    ranks::sum_each(std::span(sums.data(), sums.size()));
  }
  increments = sums.head(count);
  for (int pocket = 0; pocket < count; ++pocket) {
    increments[pocket] += drive_share * pockets[pocket].drive;
    if (dry_faces.empty()) increments[pocket] /= pockets[pocket].diagonal;
  }
  for (const DryFace& face : dry_faces)
    increments[face.pocket] += face.area.dot(mobilities[face.wall] * force_on(face.wall));
  if (!dry_faces.empty()) increments = joined_rows_.solve(increments).eval();
  for (const DryFace& face : dry_faces) force_on(face.wall) -= increments[face.pocket] * face.area;
  accelerations.resize(mobilities.size());
  for (int wall = 0; wall < std::ssize(mobilities); ++wall)
    accelerations[wall] = mobilities[wall] * force_on(wall);
}

void Unknowns::scatter(Scalars& field, double factor) const {
  for (const SurfaceTie& tie : surface_ties)
    field[tie.particle] += static_cast<float>(factor * tie.anchor * increments[tie.pocket]);
  for (const WallTie& tie : wall_ties)
    field[tie.particle] += static_cast<float>(factor * 2 * tie.flux.dot(accelerations[tie.wall]));
}

}  // namespace isph::sharp
