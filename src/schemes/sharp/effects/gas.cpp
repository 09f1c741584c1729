// Trapped gas. Each closed pocket has an amount and a volume V, and adds its pressure to that on its surface.
// A bubble may ring many times in a capillary step, so the pressure is implicit in the pocket's flux F,
//   P = P(V) + P'(V) theta dt F,
// and its increment is one of the unknowns of the projection. Theta is 1 where the step does not resolve the
// ringing, which damps it, and falls as the square of the step where it does. In gas/ are the survey that
// finds the pockets, their extent, and the ledger of what they hold.

#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <cmath>

#include "isph/core/errors.hpp"
#include "schemes/sharp/effect.hpp"
#include "schemes/sharp/effects/gas/ledger.hpp"
#include "schemes/sharp/surface/areas.hpp"
#include "schemes/sharp/surface/labels.hpp"
#include "schemes/step_limits.hpp"

namespace isph::sharp {
namespace {

/// How far the fastest liquid or wall travels between surveys,
constexpr double survey_travel = 1;
/// unless that would flood more than one brick for this many steps of a particle.
constexpr double steps_per_brick = 10;
/// The travel over which a pocket's volume is drawn to the measured one.
constexpr double correction_travel = 4;
/// The projection leaves a few per cent of its work to the next step, and that lag would feed a ringing.
constexpr double least_theta = 0.1;
/// A surface that rings by less than this is left to be damped.
constexpr double least_excitation = 0.01;
/// Otherwise a step takes this many radians, and the acceleration moves the surface by no more than this.
constexpr double ringing_step = 0.25;
constexpr double ringing_travel = 0.005;
/// In radians: how long an amplitude is remembered.
constexpr double excitation_memory = 4 * pi;
/// What the walls of a sealed vessel sweep is real if it is over this share of all that they push and pull.
constexpr double least_swept_share = 0.1;

/// Of all pockets together.
struct Growth {
  double rate;
  /// Whether no wall has a part in it.
  bool is_exact;
};

class TrappedGas final : public Effect, FieldOwner {
 public:
  TrappedGas(const Setting& setting, const Gas& gas)
      : FieldOwner(setting.state.particles), model_(setting.model), gas_(gas), surveyor_(setting.model) {}

  void set_boundaries(const Geometry& geometry, Properties& properties, Surface& surface) override {
    if (geometry.is_packing) return;
    if (!has_stepped_) {
      begin(geometry);
    } else if (std::exchange(has_moved_, false)) {
      if (!ledger_.accounts.empty()) spread(geometry);
      if (travel_ >= survey_travel && effort_ <= 0) take_survey(geometry);
    }
    properties.dry_faces = ledger_.faces;
    for (DryFace& face : properties.dry_faces) face.pressure = ledger_.accounts[face.pocket].pressure;
    if (!ledger_.holds_gas() && properties.trapped.field() == nullptr) return;

    Scalars& trapped = properties.trapped.vary();
    Scalars& pressure = properties.gas_pressure.vary();
    find_owners(geometry);
    parallel_for(particles_.liquid_count(), [&](int a) {
      const Account* account = ledger_.account_of(owners_[a]);
      numbers_[a] = account != nullptr ? static_cast<std::int32_t>(account->number) : 0;
      trapped[a] = numbers_[a] > 0 ? 1 : 0;
      pressure[a] = numbers_[a] > 0 ? static_cast<float>(account->pressure) : 0;
      overpressure_[a] = static_cast<float>(pressure[a] / gas_.pressure);
      surface.tension.pressure[a] += pressure[a];
    });
    if (ledger_.holds_gas()) area_ = areas_of(geometry);
  }

  void add_constraints(const Geometry& geometry, const Properties& properties, Projection& projection,
                       const Step& step) override {
    if (!ledger_.holds_gas()) return;
    const Surface& surface = geometry.surface;
    Unknowns& unknowns = projection.unknowns;
    unknowns.dry_faces = properties.dry_faces;
    const auto anchor_of = [&](int a) -> double {
      return 2 * surface.boundaries.gas_flux[a] / surface.band.depth[a] + (1 - surface.sums.resolved[a]);
    };
    unknowns.surface_ties =
        parallel_collect<Unknowns::SurfaceTie>(particles_.liquid_count(), [&](int a, auto& ties) {
          if (numbers_[a] > 0 && anchor_of(a) > 0) ties.push_back({a, pocket_of(a), anchor_of(a)});
        });
    const Eigen::ArrayXd anchors = sum_by_pocket(anchor_of);
    Eigen::ArrayXd fluxes = particle_fluxes(geometry) + of_accounts(&Account::stretching);
    // The level of a sealed vessel must not hang on the error of the liquid's divergence either.
    const std::optional<Growth> growth = sealed_growth(geometry, properties);
    if (growth) {
      const double of_solve = step.dt * geometry.halo().integral(0.0, [&](int a) {
        return geometry.closed.includes(geometry.bodies[a]) ? 0 : projection.source[a];
      });
      make_total(fluxes, growth->rate + of_solve);
    }
    fluxes += corrections(growth) / step.dt;
    for (int pocket = 0; pocket < fluxes.size(); ++pocket) {
      const Account& account = ledger_.accounts[pocket];
      if (!account.holds_gas()) {
        unknowns.pockets.push_back({1, 0});
        continue;
      }
      const double theta = std::clamp(std::pow(frequency_of(account) * step.dt, 2), least_theta, 1.0);
      const double softness = 1 / (stiffness_of(account) * theta * step.dt * step.dt);
      const double lag = absolute_pressure(account) - gas_.pressure - account.pressure;
      unknowns.pockets.push_back({softness + anchors[pocket], softness * lag - fluxes[pocket] / step.dt});
    }
  }

  void take_increment(const Geometry& /*geometry*/, Properties& /*properties*/, Projection& projection,
                      const Step& /*step*/) override {
    projection.surface_increment.make_uniform(particles_.liquid_count());
    if (!ledger_.holds_gas()) return;
    const Eigen::VectorXd& increments = projection.unknowns.increments;
    Scalars& on_surface = projection.surface_increment.vary();
    for (const Unknowns::SurfaceTie& tie : projection.unknowns.surface_ties)
      on_surface[tie.particle] = static_cast<float>(increments[tie.pocket]);
    for (int pocket = 0; pocket < increments.size(); ++pocket)
      ledger_.accounts[pocket].pressure += increments[pocket];
  }

  /// The liquid's first acceleration tells whether a pocket starts to ring.
  void end_trial(const Geometry& geometry, const Step& step) override {
    if (!ledger_.holds_gas()) return;
    const Eigen::ArrayXd fluxes = particle_fluxes(geometry);
    for (int pocket = 0; pocket < fluxes.size(); ++pocket) {
      Account& account = ledger_.accounts[pocket];
      if (account.holds_gas()) account.excitation = amplitude_of(account, fluxes[pocket] / step.dt);
    }
  }

  void advance(const Geometry& geometry, const Properties& properties, const Flow& flow,
               const Step& step) override {
    if (ledger_.holds_gas()) follow_flow(geometry, properties, flow, step.dt);
    has_stepped_ = has_moved_ = true;
    double speed = largest_speed(geometry.halo(), particles_);
    for (int wall = 0; geometry.solids.any_moves() && wall < std::ssize(model_.walls); ++wall)
      speed = std::max(speed, geometry.solids.center_velocity(wall).norm() +
                                  support * geometry.solids.angular_velocity(wall).norm());
    last_travel_ = step.dt * speed;
    travel_ += last_travel_;
    if (effort_ > 0) effort_ -= static_cast<double>(geometry.halo().liquid_total() + 1) / steps_per_brick;
  }

  [[nodiscard]] StepLimit step_limit() const override {
    double step = HUGE_VAL;
    for (const Account& account : ledger_.accounts) {
      if (account.excitation < least_excitation) continue;
      step = std::min(step, std::min(ringing_step, std::sqrt(ringing_travel / account.excitation)) /
                                frequency_of(account));
    }
    return {step, "trapped gas"};
  }

  [[nodiscard]] bool allows_long_steps() const override { return !ledger_.holds_gas(); }

  void add_pockets(const Geometry& geometry, std::vector<Pocket>& pockets) const override {
    if (!ledger_.holds_gas()) return;
    const Survey survey = surveyor_.survey(geometry, false);
    if (survey.regions.empty()) return;
    const std::vector<GasExtent> extents = measure_regions(geometry, surveyor_.grid(), survey, area_);
    Ledger present = ledger_;
    present.succeed(survey, extents, find_descents(geometry, labels_, survey, area_));
    for (std::size_t region = 0; region < extents.size(); ++region) {
      const Account& account = present.accounts[region];
      // One that the steps have yet to find has no number of its own.
      if (account.holds_gas() && std::ranges::count(ledger_.accounts, account.number, &Account::number) > 0) {
        pockets.push_back({static_cast<std::int64_t>(account.number), extents[region].volume,
                           account.pressure, extents[region].centroid});
      }
    }
    std::ranges::sort(pockets, {}, &Pocket::number);
  }

  void exchange(Archive& archive) override {
    ledger_.exchange(archive);
    archive("gas_begun_count", begun_count_);
    archive("gas_has_stepped", has_stepped_);
    archive("gas_travel", travel_);
    archive("gas_last_travel", last_travel_);
    archive("gas_effort", effort_);
  }

  void record(Recorder& recorder) const override {
    recorder.add("dropped_pockets", static_cast<double>(ledger_.dropped()), dimension::none);
  }

 private:
  [[nodiscard]] int pocket_of(int a) const { return owners_[a] - gas_label::first_closed; }

  /// A void that holds no gas borrows the pressure of what its body meets: the open gas, or else a pocket. At
  /// the pressure of the open gas it would tear the liquid of a vessel that is below that.
  void find_owners(const Geometry& geometry) {
    struct Least {
      int label = INT_MAX;
      void operator+=(const Least& other) { label = std::min(label, other.label); }
    };
    const auto own_label = [&](int a) {
      const auto label = static_cast<int>(labels_[a]);
      const Account* account = ledger_.account_of(label);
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

  [[nodiscard]] double absolute_pressure(const Account& account) const {
    return gas_.pressure * std::pow(account.amount / account.volume, gas_.exponent);
  }
  /// Minus P'(V).
  [[nodiscard]] double stiffness_of(const Account& account) const {
    return gas_.exponent * absolute_pressure(account) / account.volume;
  }
  /// That of a ball of its area in boundless liquid. Walls lower it, and mirror planes make no difference.
  [[nodiscard]] double frequency_of(const Account& account) const {
    const Domain& domain = model_.domain;
    const double area = account.area * (1 << std::ranges::count(domain.mirror, true));
    const double radius = domain.is_planar() ? area / (2 * pi) : std::sqrt(area / (4 * pi));
    return std::sqrt(stiffness_of(account) * account.area / std::max(radius, 1.0));
  }
  [[nodiscard]] double amplitude_of(const Account& account, double change_of_flux) const {
    return std::abs(change_of_flux) / (account.area * std::pow(frequency_of(account), 2));
  }

  [[nodiscard]] Eigen::ArrayXd of_accounts(double Account::*value) const {
    return Eigen::ArrayXd::NullaryExpr(std::ssize(ledger_.accounts),
                                       [&](Eigen::Index i) { return ledger_.accounts[i].*value; });
  }

  [[nodiscard]] Scalars areas_of(const Geometry& geometry) const {
    Scalars area;
    area.resize(particles_.liquid_count());
    measure_areas(area, geometry.neighbors, geometry.surface.sums.exposure, geometry.surface.markers);
    return area;
  }

  /// Before the first step, whenever liquid has been added, and in a run that had no gas before.
  void begin(const Geometry& geometry) {
    const std::int64_t count = geometry.halo().liquid_total();
    if (std::exchange(begun_count_, count) == count) return;
    ledger_ = {};
    std::fill_n(labels_.data(), particles_.liquid_count(), gas_label::open);
    const std::vector<GasExtent> extents = take_survey(geometry);
    if (!ledger_.holds_gas()) {
      // Liquid from an earlier run may have lost its pockets.
      std::fill_n(numbers_.data(), particles_.liquid_count(), 0);
      std::fill_n(overpressure_.data(), particles_.liquid_count(), 0.0F);
      return;
    }
    find_owners(geometry);
    const Scalars& exposure = geometry.surface.sums.exposure;
    const Eigen::ArrayXd carried = sum_by_pocket([&](int a) { return exposure[a] * overpressure_[a]; }) /
                                   sum_by_pocket([&](int a) { return exposure[a]; });
    for (int pocket = 0; pocket < std::ssize(extents); ++pocket) {
      Account& account = ledger_.accounts[pocket];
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

  void spread(const Geometry& geometry) {
    const Scalars before = static_cast<const Scalars&>(labels_);
    spread_labels(labels_, before, geometry.neighbors, geometry.surface);
  }

  std::vector<GasExtent> take_survey(const Geometry& geometry) {
    const Survey survey = surveyor_.survey(geometry, !ledger_.accounts.empty());
    travel_ = 0;
    effort_ = static_cast<double>(survey.effort);
    if (survey.regions.empty() && ledger_.accounts.empty()) return {};
    const int count = particles_.liquid_count();
    // While nothing is closed, nobody keeps the labels.
    if (ledger_.accounts.empty()) std::fill_n(labels_.data(), count, gas_label::open);
    const Scalars area = areas_of(geometry);
    const std::vector<double> before = mean_pressures(geometry, area);
    std::vector<GasExtent> extents = measure_regions(geometry, surveyor_.grid(), survey, area);
    const std::vector<int> successors =
        ledger_.succeed(survey, extents, find_descents(geometry, labels_, survey, area));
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

  /// For each body, of the gas on its surface.
  [[nodiscard]] std::vector<double> mean_pressures(const Geometry& geometry, const Scalars& area) const {
    std::vector<Eigen::Array2d> sums;
    geometry.bodies.integrate(sums, Eigen::Array2d(0, 0), [&](int a) {
      const Account* account = ledger_.account_of(static_cast<int>(labels_[a]));
      if (account == nullptr) return Eigen::Array2d(labels_[a] == gas_label::open ? area[a] : 0, 0);
      return account->holds_gas() ? Eigen::Array2d(area[a], area[a] * account->pressure)
                                  : Eigen::Array2d(0, 0);
    });
    std::vector<double> means(sums.size());
    std::ranges::transform(sums, means.begin(),
                           [](const Eigen::Array2d& sum) { return sum[0] > 0 ? sum[1] / sum[0] : 0; });
    return means;
  }

  /// The sum of `term(a)` times the volume, over the particles under each pocket.
  template <class Term>
  [[nodiscard]] Eigen::ArrayXd sum_by_pocket(const Term& term) const {
    Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(std::ssize(ledger_.accounts));
    for (int a = 0; a < particles_.liquid_count(); ++a) {
      if (ledger_.account_of(owners_[a]) != nullptr) sums[pocket_of(a)] += particles_.volume[a] * term(a);
    }
    ranks::sum_each(std::span(sums.data(), sums.size()));
    return sums;
  }

  [[nodiscard]] static double sweep_of(const Geometry& geometry, const DryFace& face) {
    return face.area.head<3>().dot(geometry.solids.center_velocity(face.wall)) +
           face.area.tail<3>().dot(geometry.solids.angular_velocity(face.wall));
  }

  /// By the motion of the walls and of the particles of the outer layer.
  [[nodiscard]] Eigen::ArrayXd particle_fluxes(const Geometry& geometry) const {
    Eigen::ArrayXd fluxes =
        sum_by_pocket([&](int a) { return -area_[a] * particles_.velocity[a].dot(particles_.normal[a]); });
    for (const DryFace& face : ledger_.faces) fluxes[face.pocket] -= sweep_of(geometry, face);
    return fluxes;
  }

  /// Empty if any liquid meets open gas or a reservoir.
  [[nodiscard]] std::optional<Growth> sealed_growth(const Geometry& geometry,
                                                    const Properties& properties) const {
    if (geometry.surface.openings) return std::nullopt;
    Eigen::Array3d sums = geometry.halo().integral(Eigen::Array3d(0, 0, 0), [&](int a) {
      const double swept = 2 * (properties.inflow[a] - properties.blowing[a]);
      return Eigen::Array3d(labels_[a] == gas_label::open ? area_[a] : 0, swept, std::abs(swept));
    });
    if (sums[0] > 0) return std::nullopt;
    for (const DryFace& face : ledger_.faces)
      sums += Eigen::Array3d(0, sweep_of(geometry, face), std::abs(sweep_of(geometry, face)));
    const bool sweeps = std::abs(sums[1]) > least_swept_share * sums[2];
    return Growth{-properties.delivery - (sweeps ? sums[1] : 0), !sweeps};
  }

  void make_total(Eigen::ArrayXd& values, double total) const {
    const Eigen::ArrayXd volumes = of_accounts(&Account::volume);
    values += (total - values.sum()) / volumes.sum() * volumes;
  }

  /// The parts of their errors that the pockets make up in this step. Those of a sealed vessel only trade.
  [[nodiscard]] Eigen::ArrayXd corrections(const std::optional<Growth>& growth) const {
    Eigen::ArrayXd volumes = std::min(last_travel_ / correction_travel, 1.0) * of_accounts(&Account::error);
    if (growth && growth->is_exact) make_total(volumes, 0);
    return volumes;
  }

  void follow_flow(const Geometry& geometry, const Properties& properties, const Flow& flow, double dt) {
    const Eigen::ArrayXd stretching = sum_by_pocket(
        [&](int a) { return -area_[a] * particles_.depth[a] * flow.strain.thickening_rate[a]; });
    Eigen::ArrayXd fluxes = particle_fluxes(geometry) + stretching;
    const std::optional<Growth> growth = sealed_growth(geometry, properties);
    if (growth) make_total(fluxes, growth->rate);
    const Eigen::ArrayXd corrected = corrections(growth);
    for (int pocket = 0; pocket < fluxes.size(); ++pocket) {
      Account& account = ledger_.accounts[pocket];
      if (!account.holds_gas()) continue;
      account.volume += dt * fluxes[pocket] + corrected[pocket];
      account.error -= corrected[pocket];
      if (!(account.volume > 0))
        throw Impasse(fmt::format("the gas of pocket {} has no room left", account.number));
      account.excitation =
          std::max(account.excitation * std::exp(-frequency_of(account) * dt / excitation_memory),
                   amplitude_of(account, (fluxes[pocket] - account.flux) / dt));
      account.flux = fluxes[pocket];
      account.stretching = stretching[pocket];
    }
  }

  const Model& model_;
  const Gas& gas_;
  Surveyor surveyor_;
  Ledger ledger_;
  /// See `gas_label`.
  Declared<Scalars> labels_ = persistent("gas_label");
  /// Of the pocket above each particle of the band, or 0.
  Declared<Field<std::int32_t>> numbers_{particles_, {"pocket", Lifetime::persistent, dimension::none}};
  /// That pocket's pressure, as a share of the open gas's, with which a later run starts `from` this one.
  Declared<Scalars> overpressure_ = persistent("pocket_overpressure");
  /// The label of the gas whose pressure each particle feels.
  Field<std::int32_t> owners_;
  /// Of each marker, while any pocket holds gas.
  Scalars area_;
  std::int64_t begun_count_ = -1;
  bool has_stepped_ = false;
  bool has_moved_ = false;
  /// Since the last survey, and in the last step.
  double travel_ = 0;
  double last_travel_ = 0;
  /// What is left to be earned of the last survey's.
  double effort_ = 0;
};

}  // namespace

std::unique_ptr<Effect> make_gas(const Setting& setting) {
  const std::optional<Gas>& gas = setting.model.gas;
  return gas ? std::make_unique<TrappedGas>(setting, *gas) : nullptr;
}

}  // namespace isph::sharp
