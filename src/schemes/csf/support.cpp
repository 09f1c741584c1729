// Shepard sums, which sort the particles into bulk, free surface and wall, and all else that takes the same
// sums.
#include "schemes/csf/workspace.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "schemes/csf/support.cpp"
#include <hwy/foreach_target.h>

#include "isph/neighbors/pair_loop.hpp"

HWY_BEFORE_NAMESPACE();
namespace isph::csf::HWY_NAMESPACE {
using namespace isph::HWY_NAMESPACE;

namespace {

struct Sums {
  Real shepard;
  Real slope;
  Real3 gradient;

  HWY_INLINE Sums() {}  // NOLINT(modernize-use-equals-default): a defaulted one lacks the target attribute
  HWY_INLINE void add(const Pair& b) {
    shepard += b.w();
    slope += b.f;
    gradient += b.f * b.r;
  }
};

}  // namespace

void measure_support(Workspace& work) {
  Particles& particles = work.particles;
  for_liquid(work.neighbors, [&](const Lanes& a) {
    Sums liquid;
    a.for_each_liquid([&](const Pair& b) { liquid.add(b); });
    Sums all = liquid;
    a.for_each_solid([&](const Pair& b) { all.add(b); });

    const Mask on_surface = all.shepard <= surface_shepard;
    const Mask non_wetting = a[work.contact_cosine] < 0;
    a.store(work.shepard, all.shepard);
    a.store(particles.surface, where(on_surface, 1));
    a.store(work.raw_normal, -select(non_wetting, liquid.gradient, all.gradient));
    a.store(work.normal_shepard, select(non_wetting, liquid.shepard, all.shepard));
    // A free-surface row has the full diagonal, as if gas at zero pressure filled the rest of its support.
    const Real diagonal = select(on_surface, work.full_diagonal, 2 * all.slope);
    a.store(work.anchor, diagonal - 2 * all.slope);
    a.store(work.inverse_diagonal, 1 / diagonal);
  });

  work.neighbors.halo().refresh(particles.velocity);
  for_solids(work.neighbors, [&](const Lanes& a) {
    Sums liquid;
    Real3 velocity;
    a.for_each_liquid([&](const Pair& b) {
      liquid.add(b);
      velocity += b.w() * b[particles.velocity];
    });
    const Mask is_wall = (liquid.shepard > wall_shepard) & (liquid.slope > 0);
    // No slip after Adami et al. (2012): the viscous force sees the mirrored velocity of the liquid.
    a.store(particles.velocity, where(is_wall, -velocity / liquid.shepard));
    a.store(particles.pressure, where(is_wall, a[particles.pressure]));
    a.store(work.anchor, 0);
    a.store(work.inverse_diagonal, where(is_wall, 1 / (2 * liquid.slope)));
  });
}

}  // namespace isph::csf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace isph::csf {
ISPH_DISPATCH(measure_support, Workspace)
}  // namespace isph::csf
#endif
