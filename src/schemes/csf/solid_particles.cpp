#include "schemes/csf/solid_particles.hpp"

#include <algorithm>
#include <cmath>

namespace isph::csf {
namespace {

/// Exceeds the travel of a particle between two sorts, in spacings.
constexpr double travel_margin = 0.5;
/// Keeps a lattice site that lies exactly on a face on one definite side of it.
constexpr double tie_break = 1e-6;

template <class T>
void sort_and_merge(std::vector<T>& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

/// The offsets of the periodic images of `point` that lie within `reach` of the domain, and zero.
void find_image_shifts(const Domain& domain, const Vec3& point, double reach, std::vector<Vec3>& shifts) {
  shifts.assign(1, Vec3::Zero());
  for (int axis = 0; axis < 3; ++axis) {
    if (!domain.periodic[axis]) continue;
    const Vec3 period = (domain.max[axis] - domain.min[axis]) * Vec3::Unit(axis);
    for (std::size_t i = 0, earlier = shifts.size(); i < earlier; ++i) {
      if (point[axis] < domain.min[axis] + reach) shifts.emplace_back(shifts[i] + period);
      if (point[axis] > domain.max[axis] - reach) shifts.emplace_back(shifts[i] - period);
    }
  }
}

}  // namespace

SolidParticles::SolidParticles(Particles& particles, const Model& model, Kernel kernel)
    : FieldOwner(particles),
      model_(model),
      kernel_(kernel),
      tile_width_(static_cast<int>(std::ceil(kernel.support + travel_margin))) {
  for (const Wall& wall : model.walls) {
    frames_.push_back(wall.shape->frame());
    inverse_frames_.push_back(frames_.back().inverse());
  }
}

SolidParticles::Tile SolidParticles::tile_at(int wall, const Vec3& point) const {
  const Eigen::Array3i cell = (inverse_frames_[wall] * point / tile_width_).array().floor().cast<int>();
  return {wall, {cell.x(), cell.y(), cell.z()}};
}

Vec3 SolidParticles::folded(Vec3 point) const {
  const Domain& domain = model_.domain;
  for (int axis = 0; axis < 3; ++axis) {
    if (domain.mirror[axis] && point[axis] < domain.min[axis])
      point[axis] = 2 * domain.min[axis] - point[axis];
    if (!domain.periodic[axis]) continue;
    const double period = domain.max[axis] - domain.min[axis];
    point[axis] -= period * std::floor((point[axis] - domain.min[axis] + tie_break) / period);
  }
  return point;
}

std::vector<SolidParticles::Tile> SolidParticles::needed_tiles() const {
  const int count = particles_.liquid_count();
  std::vector<std::vector<Tile>> by_chunk((count + chunk_size - 1) / chunk_size);
  parallel_chunks(count, [&](int begin, int end) {
    std::vector<Tile>& tiles = by_chunk[begin / chunk_size];
    std::vector<Vec3> shifts;
    for (int a = begin; a < end; ++a) {
      find_image_shifts(model_.domain, particles_.position[a], tile_width_, shifts);
      for (const Vec3& shift : shifts) {
        const Vec3 point = particles_.position[a] + shift;
        for (int wall = 0; wall < std::ssize(frames_); ++wall) {
          if (model_.walls[wall].shape->distance_bound(point) < tile_width_ &&
              model_.walls[wall].shape->distance(point) < tile_width_)
            tiles.push_back(tile_at(wall, point));
        }
      }
    }
    sort_and_merge(tiles);
  });
  std::vector<Tile> occupied;
  for (const std::vector<Tile>& tiles : by_chunk) occupied.insert(occupied.end(), tiles.begin(), tiles.end());
  sort_and_merge(occupied);
  occupied = ranks::gather_to_all(occupied);
  sort_and_merge(occupied);
  std::vector<Tile> needed;
  for (const auto& [wall, cell] : occupied) {
    for (int i = 0; i < 27; ++i) {
      needed.push_back({wall, {cell[0] + i % 3 - 1, cell[1] + i / 3 % 3 - 1, cell[2] + i / 9 - 1}});
    }
  }
  sort_and_merge(needed);
  return needed;
}

std::vector<Vec3> SolidParticles::fill(const Tile& tile) const {
  const std::vector<Wall>& walls = model_.walls;
  const Kernel& kernel = kernel_;
  const Eigen::Isometry3d& frame = frames_[tile.wall];
  const Eigen::Vector3i corner = tile_width_ * Eigen::Vector3i(tile.cell.data());
  const auto position_of = [&](const Eigen::Vector3i& site) -> Vec3 {
    return frame * ((corner + site).cast<double>() + Vec3::Constant(0.5));
  };
  const auto in_shell = [&](double distance) { return distance < -tie_break && distance > -kernel.support; };
  const auto belongs_to_wall = [&](const Vec3& point) {
    if (folded(point) != point || !in_shell(walls[tile.wall].shape->distance(point))) return false;
    // Where walls overlap, the earlier one's particles stand.
    return std::none_of(walls.begin(), walls.begin() + tile.wall, [&](const Wall& earlier) {
      const double distance = earlier.shape->distance(point);
      return distance < 0.5 - tie_break && distance > -kernel.support;
    });
  };

  std::vector<Vec3> solids;
  for (int i = 0; i < tile_width_ * tile_width_ * tile_width_; ++i) {
    const Vec3 point =
        position_of({i % tile_width_, i / tile_width_ % tile_width_, i / tile_width_ / tile_width_});
    if (belongs_to_wall(point)) solids.push_back(point);
  }
  return solids;
}

void SolidParticles::recall_tiles() {
  // Tiles that hold no solid are forgotten. Filling them again adds nothing.
  const Particles& particles = particles_;
  tiles_.clear();
  for (int a = particles.liquid_count(); a < particles.owned_count(); ++a)
    tiles_.push_back(tile_at(wall_of_solid_[a], particles.position[a]));
  sort_and_merge(tiles_);
  tiles_ = ranks::gather_to_all(tiles_);
  sort_and_merge(tiles_);
}

void SolidParticles::update() {
  if (frames_.empty()) return;
  std::vector<Tile> needed = needed_tiles();
  if (needed == tiles_) return;

  Particles& particles = particles_;
  std::vector<int> kept;
  for (int a = 0; a < particles.owned_count(); ++a) {
    if (a < particles.liquid_count() ||
        std::binary_search(needed.begin(), needed.end(), tile_at(wall_of_solid_[a], particles.position[a]))) {
      kept.push_back(a);
    }
  }
  std::vector<Tile> added;
  std::set_difference(needed.begin(), needed.end(), tiles_.begin(), tiles_.end(), std::back_inserter(added));
  // Any rank may fill a tile: the sort that follows sends its solids to their owners.
  const auto share_start = [&](int rank) {
    return added.begin() + std::ssize(added) * rank / ranks::count();
  };
  added = std::vector<Tile>(share_start(ranks::rank()), share_start(ranks::rank() + 1));
  std::vector<std::vector<Vec3>> filled(added.size());
  for_each_batch(added.size(), [&](int i) { filled[i] = fill(added[i]); });

  int next = static_cast<int>(kept.size());
  for (const std::vector<Vec3>& solids : filled) kept.insert(kept.end(), solids.size(), -1);
  particles.rearrange(kept, particles.liquid_count());
  for (std::size_t i = 0; i < added.size(); ++i) {
    for (const Vec3& solid : filled[i]) {
      particles.position.set(next, solid);
      wall_of_solid_[next++] = added[i].wall;
    }
  }
  tiles_ = std::move(needed);
}

}  // namespace isph::csf
