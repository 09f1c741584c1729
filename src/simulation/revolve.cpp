#include "simulation/revolve.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

#include "isph/core/ranks.hpp"

namespace isph {
namespace {

bool cuts_ring(const Domain& domain, int axis) { return domain.mirror[axis] && domain.min[axis] == 0; }

}  // namespace

double share_of_ring(const Domain& domain) {
  return (cuts_ring(domain, 0) ? 0.5 : 1) * (cuts_ring(domain, 1) ? 0.5 : 1);
}

void revolve_rings(Particles& particles, int first, const Scalars& volume, const Domain& domain) {
  const double share = share_of_ring(domain);
  const double start = cuts_ring(domain, 0) && !cuts_ring(domain, 1) ? -pi / 2 : 0;
  std::vector<int> sources(first);
  std::iota(sources.begin(), sources.end(), 0);
  std::vector<double> angles;
  // What rounding leaves of one ring goes to the next, which is its neighbour.
  double due = 0;
  for (int ring = first; ring < particles.liquid_count(); ++ring) {
    due += share * volume[ring];
    const int count = static_cast<int>(std::lround(due));
    due -= count;
    // Rings are staggered, but not so far that a particle would lie on its mirror image.
    const double stagger = 0.5 + (share < 1 ? 0.3 : 1) * (std::fmod(ring * std::numbers::phi, 1) - 0.5);
    for (int place = 0; place < count; ++place) {
      sources.push_back(ring);
      angles.push_back(start + 2 * pi * share * (place + stagger) / count);
    }
  }
  particles.rearrange(sources, static_cast<int>(sources.size()));
  const std::int64_t first_id = ranks::sum_before(std::ssize(angles));
  for (int i = 0; i < std::ssize(angles); ++i) {
    particles.turn(first + i, {Vec3::Ones(), std::cos(angles[i]), std::sin(angles[i])});
    particles.id[first + i] = first_id + i;
  }
}

}  // namespace isph
