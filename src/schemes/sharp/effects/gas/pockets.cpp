#include "schemes/sharp/effects/gas/pockets.hpp"

#include <algorithm>
#include <climits>
#include <cmath>

#include "isph/core/errors.hpp"
#include "schemes/sharp/surface/areas.hpp"
#include "schemes/sharp/surface/labels.hpp"
#include "schemes/step_limits.hpp"

namespace isph::sharp {
namespace {

/// How far the fastest liquid or wall travels between surveys,
constexpr double survey_travel = 1;
/// unless that would flood more than one brick for this many steps of a particle.
constexpr double steps_per_brick = 10;

Scalars areas_of(const Geometry& geometry) {
  Scalars area;
  area.resize(geometry.particles.liquid_count());
  measure_areas(area, geometry.neighbors, geometry.surface.sums.exposure, geometry.surface.markers);
  return area;
}

}  // namespace

void Pockets::follow(const Geometry& geometry, Properties& properties, Surface& surface) {
  if (!has_stepped_) {
    begin(geometry);
  } else if (std::exchange(has_moved_, false)) {
    if (!ledger.accounts.empty()) spread(geometry);
    if (travel_ >= survey_travel && effort_ <= 0) take_survey(geometry);
  }
  properties.dry_faces = ledger.faces;
  for (DryFace& face : properties.dry_faces) face.pressure = ledger.accounts[face.pocket].pressure;
  if (!ledger.holds_gas() && properties.trapped.field() == nullptr) return;

  Scalars& trapped = properties.trapped.vary();
  Scalars& pressure = properties.gas_pressure.vary();
  find_owners(geometry);
  parallel_for(particles_.liquid_count(), [&](int a) {
    const Account* account = ledger.account_of(owners_[a]);
    numbers_[a] = account != nullptr ? static_cast<std::int32_t>(account->number) : 0;
    trapped[a] = numbers_[a] > 0 ? 1 : 0;
    pressure[a] = numbers_[a] > 0 ? static_cast<float>(account->pressure) : 0;
    overpressure_[a] = static_cast<float>(pressure[a] / gas_.pressure);
    surface.tension.pressure[a] += pressure[a];
  });
  if (ledger.holds_gas()) area_ = areas_of(geometry);
}

void Pockets::note_step(const Geometry& geometry, double dt) {
  has_stepped_ = has_moved_ = true;
  double speed = largest_speed(geometry.halo(), particles_);
  for (int wall = 0; geometry.solids.any_moves() && wall < std::ssize(geometry.solids.all()); ++wall)
    speed = std::max(speed, geometry.solids.center_velocity(wall).norm() +
                                support * geometry.solids.angular_velocity(wall).norm());
  last_travel_ = dt * speed;
  travel_ += last_travel_;
  if (effort_ > 0) effort_ -= static_cast<double>(geometry.halo().liquid_total() + 1) / steps_per_brick;
}

std::vector<Pocket> Pockets::measure(const Geometry& geometry) const {
  std::vector<Pocket> pockets;
  if (!ledger.holds_gas()) return pockets;
  const Survey survey = surveyor_.survey(geometry, false);
  if (survey.regions.empty()) return pockets;
  const std::vector<GasExtent> extents = measure_regions(geometry, surveyor_.grid(), survey, area_);
  Ledger present = ledger;
  present.succeed(survey, extents, find_descents(geometry, labels_, survey, area_));
  for (std::size_t region = 0; region < extents.size(); ++region) {
    const Account& account = present.accounts[region];
    // One that the steps have yet to find has no number of its own.
    if (account.holds_gas() && std::ranges::count(ledger.accounts, account.number, &Account::number) > 0) {
      pockets.push_back({static_cast<std::int64_t>(account.number), extents[region].volume, account.pressure,
                         extents[region].centroid});
    }
  }
  std::ranges::sort(pockets, {}, &Pocket::number);
  return pockets;
}

void Pockets::exchange(Archive& archive) {
  ledger.exchange(archive);
  archive("gas_begun_count", begun_count_);
  archive("gas_has_stepped", has_stepped_);
  archive("gas_travel", travel_);
  archive("gas_last_travel", last_travel_);
  archive("gas_effort", effort_);
}

// A void that holds no gas borrows the pressure of what its body meets: the open gas, or else a pocket. At
// the pressure of the open gas it would tear the liquid of a vessel that is below that.
void Pockets::find_owners(const Geometry& geometry) {
  struct Least {
    int label = INT_MAX;
    void operator+=(const Least& other) { label = std::min(label, other.label); }
  };
  const auto own_label = [&](int a) {
    const auto label = static_cast<int>(labels_[a]);
    const Account* account = ledger.account_of(label);
    return label == gas_label::open || (account != nullptr && account->holds_gas()) ? label : INT_MAX;
  };
  const Support& sums = geometry.surface.sums;
  std::vector<Least> of_bodies;
  geometry.bodies.sum(of_bodies, Least{},
                      [&](int a) { return sums.exposure[a] > 0 ? Least{own_label(a)} : Least{}; });
  owners_.resize(particles_.liquid_count());
  parallel_for(particles_.liquid_count(), [&](int a) {
    const bool is_by_void =
        own_label(a) == INT_MAX && (particles_.depth[a] < support || sums.resolved[a] < 1);
    owners_[a] = is_by_void ? of_bodies[geometry.bodies[a]].label : own_label(a);
  });
}

// Before the first step, whenever liquid has been added, and in a run that had no gas before.
void Pockets::begin(const Geometry& geometry) {
  const std::int64_t count = geometry.halo().liquid_total();
  if (std::exchange(begun_count_, count) == count) return;
  ledger = {};
  std::fill_n(labels_.data(), particles_.liquid_count(), gas_label::open);
  const std::vector<GasExtent> extents = take_survey(geometry);
  if (!ledger.holds_gas()) {
    // Liquid from an earlier run may have lost its pockets.
    std::fill_n(numbers_.data(), particles_.liquid_count(), 0);
    std::fill_n(overpressure_.data(), particles_.liquid_count(), 0.0F);
    return;
  }
  find_owners(geometry);
  const Scalars& exposure = geometry.surface.sums.exposure;
  const Eigen::ArrayXd carried =
      sum([&](int a) { return exposure[a] * overpressure_[a]; }) / sum([&](int a) { return exposure[a]; });
  for (int pocket = 0; pocket < std::ssize(extents); ++pocket) {
    Account& account = ledger.accounts[pocket];
    if (!account.holds_gas()) continue;
    const Vec3& centroid = extents[pocket].centroid;
    const double pressure = gas_.initial_pressure
                                ? gas_.initial_pressure(centroid.array().isFinite().select(centroid, 0), 0)
                                : gas_.pressure * (1 + carried[pocket]);
    if (!(pressure > 0 && std::isfinite(pressure)))
      throw InputError("gas.initial_pressure is absolute, and must be above zero in each pocket");
    account.amount *= std::pow(pressure / gas_.pressure, 1 / gas_.exponent);
    account.pressure = pressure - gas_.pressure;
  }
}

void Pockets::spread(const Geometry& geometry) {
  const Scalars before = static_cast<const Scalars&>(labels_);
  spread_labels(labels_, before, geometry.neighbors, geometry.surface);
}

std::vector<GasExtent> Pockets::take_survey(const Geometry& geometry) {
  const Survey survey = surveyor_.survey(geometry, !ledger.accounts.empty());
  travel_ = 0;
  effort_ = static_cast<double>(survey.effort);
  if (survey.regions.empty() && ledger.accounts.empty()) return {};
  const int count = particles_.liquid_count();
  // While nothing is closed, nobody keeps the labels.
  if (ledger.accounts.empty()) std::fill_n(labels_.data(), count, gas_label::open);
  const Scalars area = areas_of(geometry);
  const std::vector<double> before = mean_pressures(geometry, area);
  std::vector<GasExtent> extents = measure_regions(geometry, surveyor_.grid(), survey, area);
  const std::vector<int> successors =
      ledger.succeed(survey, extents, find_descents(geometry, labels_, survey, area));
  // Gas in a crevice that is too narrow for the survey stays with the gas that it was part of.
  parallel_for(count, [&](int a) {
    const auto former = static_cast<std::size_t>(labels_[a]);
    labels_[a] =
        survey.labels[a] != gas_label::unknown ? survey.labels[a] : static_cast<float>(successors[former]);
  });
  // A pocket that vents changes the level of the pressure at once. As the work of one rough solve, that
  // would shake the liquid.
  const std::vector<double> after = mean_pressures(geometry, area);
  parallel_for(count, [&](int a) {
    particles_.pressure[a] += static_cast<float>(after[geometry.bodies[a]] - before[geometry.bodies[a]]);
  });
  return extents;
}

// For each body, of the gas on its surface.
std::vector<double> Pockets::mean_pressures(const Geometry& geometry, const Scalars& area) const {
  std::vector<Eigen::Array2d> sums;
  geometry.bodies.integrate(sums, Eigen::Array2d(0, 0), [&](int a) {
    const Account* account = ledger.account_of(static_cast<int>(labels_[a]));
    if (account == nullptr) return Eigen::Array2d(labels_[a] == gas_label::open ? area[a] : 0, 0);
    return account->holds_gas() ? Eigen::Array2d(area[a], area[a] * account->pressure) : Eigen::Array2d(0, 0);
  });
  std::vector<double> means(sums.size());
  std::ranges::transform(sums, means.begin(),
                         [](const Eigen::Array2d& sum) { return sum[0] > 0 ? sum[1] / sum[0] : 0; });
  return means;
}

}  // namespace isph::sharp
