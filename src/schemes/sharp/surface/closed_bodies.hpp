#pragma once

#include <vector>

#include "isph/space/body_labels.hpp"
#include "schemes/sharp/surface/surface.hpp"

namespace isph::sharp {

/// The bodies of liquid that have no free surface and no reservoir, and so fix only differences of pressure.
class ClosedBodies {
 public:
  /// The labels must outlive this.
  ClosedBodies(const Particles& particles, const BodyLabels& bodies)
      : particles_(particles), bodies_(bodies) {}

  /// Collective.
  void find(const Surface& surface);

  [[nodiscard]] bool any() const { return any_; }
  [[nodiscard]] bool includes(int body) const { return openness_[body] == 0; }

  /// Gives a field a mean of zero in each. Collective.
  void remove_means(Scalars& field) const;
  /// Gives the source of a pressure equation a sum of zero in each. It is the walls' terms that spoil the
  /// sum, so they bear the change: spread over the volume it would be a flow toward the middle. Collective.
  void balance(Scalars& source, const Surface& surface) const;

 private:
  const Particles& particles_;
  const BodyLabels& bodies_;
  std::vector<double> openness_;
  bool any_ = false;
};

}  // namespace isph::sharp
