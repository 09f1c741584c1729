#include "isph/physics/state.hpp"

#include "isph/geometry/shapes.hpp"

namespace isph {
namespace {

void exchange_poses(Archive& archive, std::vector<Eigen::Isometry3d>& poses) {
  using Rows = Eigen::Matrix<double, 3, 4, Eigen::RowMajor>;
  Archive::Reals values(12 * poses.size());
  for (std::size_t w = 0; w < poses.size(); ++w) Rows::Map(&values[12 * w]) = poses[w].affine();
  archive("wall_poses", values);
  values.resize(12 * poses.size());
  for (std::size_t w = 0; w < poses.size(); ++w) poses[w].affine() = Rows::Map(&values[12 * w]);
}

}  // namespace

void State::exchange(Archive& archive) {
  archive("step", step);
  archive("removed", removed);
  archive("next_id", next_id);
  exchange_poses(archive, wall_poses);
  archive("wall_velocities", wall_velocities);
  archive("partition", particles.partition);
}

ShapePtr shape_in_place(const Wall& wall, const Eigen::Isometry3d& pose) {
  if (!wall.motion) return wall.shape;
  const Eigen::AngleAxisd turn(pose.rotation());
  const ShapePtr turned = rotated(wall.shape, turn.axis(), turn.angle(), Vec3::Zero());
  return tiled(translated(turned, pose.translation()), wall.motion->tiling_at(pose));
}

Model with_walls_in_place(const Model& model, const State& state) {
  Model placed = model;
  for (std::size_t w = 0; w < model.walls.size(); ++w) {
    if (!model.walls[w].motion) continue;
    const Eigen::Isometry3d& pose = state.wall_poses[w];
    placed.walls[w].shape = shape_in_place(model.walls[w], pose);
    if (std::optional<Wetting>& wetting = placed.walls[w].wetting) {
      for (OfPlaceAndTime* angle : {&wetting->advancing, &wetting->receding}) {
        if (!*angle) continue;
        *angle = [own = *angle, back = pose.inverse(), tiling = model.walls[w].motion->tiling_at(pose)](
                     const Vec3& point, double time) { return own(back * tiling.fold(point), time); };
      }
    }
  }
  return placed;
}

}  // namespace isph
