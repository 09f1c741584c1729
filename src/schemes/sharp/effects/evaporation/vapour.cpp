#include "schemes/sharp/effects/evaporation/vapour.hpp"

#include <Eigen/Cholesky>
#include <map>
#include <set>

#include "isph/core/errors.hpp"

namespace isph::sharp {
namespace {

/// The solve takes the cube of the patches' number, so they grow until there are about so many, and so many
/// more for each body, up to a limit.
constexpr double usual_patches = 300;
constexpr double patches_per_body = 40;
constexpr double most_patches = 1500;
constexpr double least_patch_width = 1;
/// In widths of a patch. Much less would show the gaps between them.
constexpr double blunting_length = 0.55;

struct Patches {
  std::vector<Source> all;
  /// For each source.
  std::vector<int> index;
  double width;
};

Patches gather_at(std::span<const Source> sources, double width, bool parts_bodies) {
  Patches patches{{}, {}, width};
  std::map<std::array<std::int64_t, 4>, int> cells;
  for (const Source& source : sources) {
    const Eigen::Array<std::int64_t, 3, 1> cell = (source.point / width).array().floor().cast<std::int64_t>();
    const auto [entry, is_new] = cells.try_emplace(
        {parts_bodies ? source.body : 0, cell.x(), cell.y(), cell.z()}, static_cast<int>(patches.all.size()));
    if (is_new) patches.all.push_back({Vec3::Zero(), 0, source.body});
    patches.all[entry->second].point += source.area * source.point;
    patches.all[entry->second].area += source.area;
    patches.index.push_back(entry->second);
  }
  for (Source& patch : patches.all) patch.point /= patch.area;
  return patches;
}

Patches gather(std::span<const Source> sources) {
  std::set<int> bodies;
  for (const Source& source : sources) bodies.insert(source.body);
  const auto body_count = static_cast<double>(bodies.size());
  const double allowed = std::min(usual_patches + patches_per_body * body_count, most_patches);
  double width = least_patch_width;
  while (true) {
    Patches patches = gather_at(sources, width, body_count < most_patches / 2);
    const double surplus = static_cast<double>(patches.all.size()) / allowed;
    if (surplus <= 1) return patches;
    width *= 1.05 * std::sqrt(surplus);
  }
}

std::vector<Vec3> images_of(const Vec3& point, const OpenSpace& space) {
  std::vector<Vec3> images{point};
  const auto reflect_all = [&](const HalfSpace& plane) {
    for (std::size_t i = 0, count = images.size(); i < count; ++i)
      images.emplace_back(images[i] - 2 * plane.normal.dot(images[i] - plane.point) * plane.normal);
  };
  if (space.floor) reflect_all(*space.floor);
  for (int axis = 0; axis < 3; ++axis) {
    if (space.domain.mirror[axis]) reflect_all({space.domain.min[axis] * Vec3::Unit(axis), Vec3::Unit(axis)});
  }
  return images;
}

/// Gauss's mean, which gives the elliptic integral of a ring.
double arithmetic_geometric_mean(double a, double b) {
  while (a - b > 1e-5 * a) std::tie(a, b) = std::pair((a + b) / 2, std::sqrt(a * b));
  return (a + b) / 2;
}

/// Of a unit charge on a point, a ring or a unit length of rod.
double potential_at(const Vec3& point, const Vec3& charge, double blunting, const OpenSpace& space) {
  const double squared = (point - charge).squaredNorm() + blunting * blunting;
  if (space.domain.is_planar()) return std::log(space.distance * space.distance / squared) / (4 * pi);
  if (!space.domain.is_axisymmetric()) return 1 / (4 * pi * std::sqrt(squared));
  const double across = squared + 4 * std::max(point.x() * charge.x(), 0.0);
  return 1 / (4 * pi * arithmetic_geometric_mean(std::sqrt(across), std::sqrt(squared)));
}

}  // namespace

std::vector<double> find_outflows(std::span<const Source> sources, const OpenSpace& space) {
  const Patches patches = gather(sources);
  const auto count = static_cast<int>(patches.all.size());
  const double blunting = blunting_length * patches.width;
  Eigen::MatrixXd matrix(count, count);
  Eigen::MatrixXd lost(count, count);
  Eigen::VectorXd areas(count);
  parallel_for(count, [&](int j) {
    areas[j] = patches.all[j].area;
    const std::vector<Vec3> images = images_of(patches.all[j].point, space);
    for (int i = j; i < count; ++i) {
      double sharp = 0;
      double blunt = 0;
      for (const Vec3& image : images) {
        sharp += potential_at(patches.all[i].point, image, blunting, space);
        blunt += potential_at(patches.all[i].point, image, 2 * blunting, space);
      }
      matrix(i, j) = matrix(j, i) = sharp;
      lost(i, j) = lost(j, i) = sharp - blunt;
    }
  });
  matrix.diagonal() += (lost * areas).cwiseQuotient(areas);
  const Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>> factors(matrix);
  if (factors.info() != Eigen::Success)
    throw Impasse(
        "the vapour cannot be solved for: the liquid has spread as far as evaporation.diffusion.distance");
  const Eigen::VectorXd charges = factors.solve(Eigen::VectorXd::Ones(count));
  std::vector<double> outflows;
  outflows.reserve(sources.size());
  for (std::size_t s = 0; s < sources.size(); ++s) {
    const int patch = patches.index[s];
    outflows.push_back(std::max(charges[patch], 0.0) * sources[s].area / areas[patch]);
  }
  return outflows;
}

}  // namespace isph::sharp
