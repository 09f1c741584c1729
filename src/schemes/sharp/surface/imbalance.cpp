#include "schemes/sharp/surface/imbalance.hpp"

#include <algorithm>

namespace isph::sharp {

void Imbalance::find_resting_slope(const BodyLabels& bodies, const WallFields& walls, const Model& model,
                                   const Property<Vectors>& sliding, double time) {
  Vec3 gravity = model.gravity(time);
  for (int axis = 0; axis < 3; ++axis) {
    if (model.domain.periodic[axis] || model.domain.mirror[axis]) gravity[axis] = 0;
  }
  // With a capillary length under the spacing, the markers could not take up the full slope.
  const double stiffness = std::max(model.surface_tension, gravity.norm());
  if (stiffness == 0 || model.walls.empty()) return resting_slope.make_uniform(particles_.liquid_count());

  std::vector<double> touches;
  if (!gravity.isZero(0))
    bodies.sum(touches, 0.0, [&](int a) { return walls.distance[a] < 2 * layer_depth ? 1.0 : 0.0; });
  Vectors& field = resting_slope.vary();
  parallel_for(particles_.liquid_count(), [&](int a) {
    field.set(
        a, (sliding[a] + (!touches.empty() && touches[bodies[a]] > 0 ? gravity : Vec3::Zero())) / stiffness);
  });
}

}  // namespace isph::sharp
