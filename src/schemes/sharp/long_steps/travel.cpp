#include "schemes/sharp/long_steps/travel.hpp"

#include <algorithm>

namespace isph::sharp {

void Travel::add(const Halo& halo, const Particles& particles, double size, double dt) {
  // Of 1, x, u and x u, along each axis.
  using Sums = Eigen::Array<double, 3, 4>;
  const Sums sums = halo.integral(Sums::Zero().eval(), [&](int a) {
    Sums own;
    own.col(0) = 1;
    own.col(1) = particles.position[a];
    own.col(2) = particles.velocity[a];
    own.col(3) = own.col(1) * own.col(2);
    return own;
  });
  if (sums(0, 0) == 0) return;
  const Sums means = sums / sums(0, 0);
  ways_.col(now).head<3>() += dt / size * means.col(2);
  // A ball's variance is a fifth of its squared radius.
  ways_.col(now).tail<3>() += 5 * dt / (size * size) * (means.col(3) - means.col(1) * means.col(2));
  ways_.col(least) = ways_.col(least).min(ways_.col(now));
  ways_.col(most) = ways_.col(most).max(ways_.col(now));
}

void Travel::exchange(Archive& archive) {
  const Archive::Reals values =
      archive.pass("travel", Archive::Reals(ways_.data(), ways_.data() + ways_.size()));
  if (std::ssize(values) == ways_.size()) std::ranges::copy(values, ways_.data());
}

}  // namespace isph::sharp
