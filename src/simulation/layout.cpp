#include "isph/simulation/layout.hpp"

#include <algorithm>

#include "isph/core/ranks.hpp"
#include "simulation/earlier_runs.hpp"

namespace isph {

double initial_speed(const Case& setup, const std::vector<Site>& sites) {
  double speed = 0;
  ranks::together([&] {
    for (const Site& site : sites)
      speed = std::max(speed, setup.fills[site.fill].velocity(site.position).norm());
  });
  return ranks::max(speed);
}

std::vector<Site> lay_sites(const Case& setup) {
  return lay_share(fill_plan(setup), open_earlier_runs(setup));
}

}  // namespace isph
