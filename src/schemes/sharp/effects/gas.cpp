// Trapped gas. Each closed pocket has an amount and a volume V, and adds its pressure to that on its surface.
// A bubble may ring many times in a capillary step, so the pressure is implicit in the pocket's flux F,
//   P = P(V) + P'(V) theta dt F,
// and its increment is one of the unknowns of the projection. Theta is 1 where the step does not resolve the
// ringing, which damps it, and falls as the square of the step where it does. In gas/, `pockets` follows
// them by a survey, their extent and a ledger of what they hold.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "isph/core/errors.hpp"
#include "schemes/sharp/effect.hpp"
#include "schemes/sharp/effects/gas/pockets.hpp"

namespace isph::sharp {
namespace {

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

class TrappedGas final : public Effect {
 public:
  TrappedGas(const Setting& setting, const Gas& gas)
      : model_(setting.model),
        gas_(gas),
        particles_(setting.state.particles),
        pockets_(setting.state.particles, setting.model, gas) {}

  void set_boundaries(const Geometry& geometry, Properties& properties, Surface& surface) override {
    if (!geometry.is_packing) pockets_.follow(geometry, properties, surface);
  }

  void add_constraints(const Geometry& geometry, const Properties& properties, Projection& projection,
                       const Step& step) override {
    if (!ledger_.holds_gas()) return;
    const double push = properties.stiffness * step.dt;
    const Surface& surface = geometry.surface;
    Unknowns& unknowns = projection.unknowns;
    unknowns.dry_faces = properties.dry_faces;
    const auto anchor_of = [&](int a) -> double {
      return 2 * surface.boundaries.gas_flux[a] / surface.band.depth[a] + (1 - surface.sums.resolved[a]);
    };
    unknowns.surface_ties =
        parallel_collect<Unknowns::SurfaceTie>(particles_.liquid_count(), [&](int a, auto& ties) {
          if (pockets_.place_above(a) >= 0 && anchor_of(a) > 0)
            ties.push_back({a, pockets_.place_above(a), anchor_of(a)});
        });
    const Eigen::ArrayXd anchors = pockets_.sum(anchor_of);
    Eigen::ArrayXd fluxes = particle_fluxes(geometry) + of_accounts(&Account::stretching);
    // The level of a sealed vessel must not hang on the error of the liquid's divergence either.
    const std::optional<Growth> growth = sealed_growth(geometry, properties);
    if (growth) {
      const double of_solve = push * geometry.halo().integral(0.0, [&](int a) {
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
      const double softness = 1 / (stiffness_of(account) * theta * step.dt * push);
      const double lag = absolute_pressure(account) - gas_.pressure - account.pressure;
      unknowns.pockets.push_back({softness + anchors[pocket], softness * lag - fluxes[pocket] / push});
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
    pockets_.note_step(geometry, step.dt);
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

  [[nodiscard]] double longest_long_step() const override {
    return !ledger_.holds_gas() || is_level_ ? HUGE_VAL : 0;
  }

  void add_pockets(const Geometry& geometry, std::vector<Pocket>& pockets) const override {
    std::ranges::copy(pockets_.measure(geometry), std::back_inserter(pockets));
  }

  void exchange(Archive& archive) override {
    pockets_.exchange(archive);
    archive("gas_is_level", is_level_);
  }

  void record(Recorder& recorder) const override {
    recorder.add("dropped_pockets", static_cast<double>(ledger_.dropped()), dimension::none);
  }

 private:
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

  [[nodiscard]] static double sweep_of(const Geometry& geometry, const DryFace& face) {
    return face.area.head<3>().dot(geometry.solids.center_velocity(face.wall)) +
           face.area.tail<3>().dot(geometry.solids.angular_velocity(face.wall));
  }

  /// By the motion of the walls and of the particles of the outer layer.
  [[nodiscard]] Eigen::ArrayXd particle_fluxes(const Geometry& geometry) const {
    Eigen::ArrayXd fluxes = pockets_.sum(
        [&](int a) { return -pockets_.area(a) * particles_.velocity[a].dot(particles_.normal[a]); });
    for (const DryFace& face : ledger_.faces) fluxes[face.pocket] -= sweep_of(geometry, face);
    return fluxes;
  }

  /// Empty if any liquid meets open gas or a reservoir.
  [[nodiscard]] std::optional<Growth> sealed_growth(const Geometry& geometry,
                                                    const Properties& properties) const {
    if (geometry.surface.openings) return std::nullopt;
    Eigen::Array3d sums = geometry.halo().integral(Eigen::Array3d(0, 0, 0), [&](int a) {
      const double swept = 2 * (properties.inflow[a] - properties.blowing[a]);
      return Eigen::Array3d(pockets_.is_open_above(a) ? pockets_.area(a) : 0, swept, std::abs(swept));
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
    Eigen::ArrayXd volumes =
        std::min(pockets_.last_travel() / correction_travel, 1.0) * of_accounts(&Account::error);
    if (growth && growth->is_exact) make_total(volumes, 0);
    return volumes;
  }

  void follow_flow(const Geometry& geometry, const Properties& properties, const Flow& flow, double dt) {
    const Eigen::ArrayXd stretching = pockets_.sum(
        [&](int a) { return -pockets_.area(a) * particles_.depth[a] * flow.strain.thickening_rate[a]; });
    Eigen::ArrayXd fluxes = particle_fluxes(geometry) + stretching;
    const std::optional<Growth> growth = sealed_growth(geometry, properties);
    if (growth) make_total(fluxes, growth->rate);
    const Eigen::ArrayXd corrected = corrections(growth);
    is_level_ =
        growth && growth->is_exact && std::ranges::count_if(ledger_.accounts, &Account::holds_gas) == 1;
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
      if (is_level_) account.excitation = 0;
      account.flux = fluxes[pocket];
      account.stretching = stretching[pocket];
    }
  }

  const Model& model_;
  const Gas& gas_;
  const Particles& particles_;
  Pockets pockets_;
  Ledger& ledger_ = pockets_.ledger;
  /// Whether in the last step one pocket had all of the surface, and no wall changed its volume. It is then
  /// only a level of the pressure.
  bool is_level_ = false;
};

}  // namespace

std::unique_ptr<Effect> make_gas(const Setting& setting) {
  const std::optional<Gas>& gas = setting.model.gas;
  return gas ? std::make_unique<TrappedGas>(setting, *gas) : nullptr;
}

}  // namespace isph::sharp
