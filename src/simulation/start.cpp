#include "isph/simulation/start.hpp"

#include <algorithm>

#include "case/symmetry.hpp"
#include "isph/core/parallel.hpp"
#include "isph/core/ranks.hpp"
#include "isph/simulation/layout.hpp"
#include "simulation/earlier_runs.hpp"

namespace isph {

double starting_speed(const Case& setup, const std::vector<Site>& sites) {
  return std::max({initial_speed(setup, sites), driving_speed(setup), fastest_of(open_earlier_runs(setup))});
}

Start::Start(const Case& setup, Particles& particles) : FieldOwner(particles), setup_(setup) {
  if (setup.fills.size() + setup.earlier_runs.size() > 1) fill_of_.emplace(persistent("fill"));
}

void Start::fill(const std::vector<Site>& sites, const Model& model, State& state, Scheme& scheme) {
  const std::vector<EarlierLiquid> earlier_runs = open_earlier_runs(setup_);
  const auto mark_fill = [&](int particle, std::size_t fill) {
    if (fill_of_) (*fill_of_)[particle] = static_cast<std::int32_t>(fill);
  };

  // The earlier runs take the lowest ids, so that the particles of the first keep theirs.
  std::int64_t first_id = 0;
  for (const EarlierLiquid& earlier : earlier_runs) first_id += earlier.id_count;
  state.next_id = first_id;
  int i = particles_.add_liquid(static_cast<int>(sites.size()));
  for (const Site& site : sites) {
    particles_.position.set(i, site.position / setup_.spacing);
    if (model.domain.is_section()) particles_.volume.vary()[i] = static_cast<float>(site.volume);
    particles_.id[i] = first_id + site.id;
    state.next_id = std::max(state.next_id, particles_.id[i] + 1);
    mark_fill(i++, site.fill);
  }
  state.next_id = ranks::max(state.next_id);
  if (!setup_.fills.empty() || earlier_runs.empty()) scheme.prepare();

  for (std::size_t run = 0; run < earlier_runs.size(); ++run) {
    for (i = add_earlier_liquid(earlier_runs, run, model, particles_); i < particles_.liquid_count(); ++i)
      mark_fill(i, setup_.fills.size() + run);
  }
  if (!earlier_runs.empty()) scheme.adopt();
}

double Start::set_velocities(const Scales& scales, bool from_rest) {
  const double unit = scales.unit(dimension::velocity);
  ranks::together([&] {
    for (int i = 0; i < particles_.liquid_count(); ++i) {
      const std::size_t fill = fill_of_ ? (*fill_of_)[i] : 0;
      const auto& velocity = fill < setup_.fills.size()
                                 ? setup_.fills[fill].velocity
                                 : setup_.earlier_runs[fill - setup_.fills.size()].velocity;
      if (velocity) {
        if (fill >= setup_.fills.size())
          require_symmetric_velocity(setup_.earlier_runs[fill - setup_.fills.size()],
                                     particles_.position[i] * setup_.spacing, setup_);
        particles_.velocity.set(i, velocity(particles_.position[i] * setup_.spacing) / unit);
      } else if (from_rest) {
        particles_.velocity.set(i, Vec3::Zero());
      }
    }
  });
  const double fastest =
      parallel_max(particles_.liquid_count(), [&](int i) { return particles_.velocity[i].norm(); });
  return ranks::max(fastest) * unit;
}

}  // namespace isph
