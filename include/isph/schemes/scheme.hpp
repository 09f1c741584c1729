#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "isph/core/archive.hpp"
#include "isph/core/recorder.hpp"
#include "isph/core/timers.hpp"
#include "isph/physics/state.hpp"

namespace isph {

/// What the liquid exerts on a wall, the pull of the contact line included.
struct WallLoad {
  Vec3 force = Vec3::Zero();
  /// About the wall's centre of rotation if it moves, and otherwise about the origin.
  Vec3 torque = Vec3::Zero();
};

struct ProbeReading {
  double pressure;
  Vec3 velocity;
};

/// Closed gas.
struct Pocket {
  /// It stays for as long as the pocket does.
  std::int64_t number;
  double volume;
  /// Over that of the open gas.
  double pressure;
  Vec3 centroid;
};

/// Solute that has stayed on a small part of a wall.
struct Deposit {
  /// In a LocalState.
  int slot;
  int wall;
  /// In the wall's own frame.
  Vec3 point;
  double mass;
};

struct StepLimit {
  /// Infinite if nothing limits the step.
  double step;
  /// "surface tension", "viscosity", "speed", "acceleration" or an effect's own.
  std::string_view cause;
};

/// A way to advance the liquid. It keeps references to the model, state and timers that it was made with.
class Scheme {
 public:
  virtual ~Scheme() = default;

  /// Readies liquid that has just been laid on the lattice, and may move it by a fraction of a spacing.
  /// The caller sets the initial velocities afterwards.
  virtual void prepare() = 0;
  /// In place of `prepare`, once the persistent fields and the rest of the state have been read back. With
  /// the particles in their saved order, later steps give the bits of a run that was never broken.
  virtual void resume() = 0;
  /// In place of `prepare`, or after it, once prepared liquid has been added in any order.
  virtual void adopt() = 0;
  /// The longest stable step from the present state.
  [[nodiscard]] virtual StepLimit step_limit() const = 0;
  /// A longer one that the flow is slow enough for, and at most `longest`. Zero if there is none.
  [[nodiscard]] virtual double long_step(double /*longest*/) const { return 0; }
  /// Advances the particles; the caller advances the state's time and step. After this and after `prepare`,
  /// the fields that snapshots hold are current. Liquid that has left the domain is removed and counted.
  /// Throws SolverError if a linear solve fails or the state is no longer finite, leaving it undefined.
  virtual void step(double dt) = 0;
  /// For each liquid particle, the number of its connected body, counting from 0 in order of least id.
  /// Does not affect later steps.
  virtual const Field<std::int32_t>& bodies() = 0;
  /// One for each wall, on the simulated part of the domain; none if the scheme cannot tell. Does not affect
  /// later steps.
  virtual std::vector<WallLoad> wall_loads() { return {}; }
  /// As the surface encloses them now, in the simulated part of the domain. Does not affect later steps.
  [[nodiscard]] virtual std::vector<Pocket> pockets() const { return {}; }
  /// Those of all ranks.
  [[nodiscard]] virtual std::vector<Deposit> deposits() const { return {}; }

  /// One for each probe: empty where there is no liquid.
  [[nodiscard]] virtual std::vector<std::optional<ProbeReading>> read_probes() const = 0;
  /// A bound on the speed that it has added to free bodies in order to conserve their momentum and spin,
  /// since it was made. Checks of conservation would otherwise test only that correction.
  [[nodiscard]] virtual double momentum_correction() const { return 0; }

  /// The heat that the liquid's own viscosity has made since t = 0; empty if the scheme cannot tell.
  [[nodiscard]] virtual std::optional<double> viscous_dissipation() const { return std::nullopt; }

  /// Stores or loads what it keeps beside the State. Load it after the State, and before `resume` or `adopt`.
  virtual void exchange(Archive& /*archive*/) {}

  /// Adds its own measurements: always the same names, also before there is any liquid.
  virtual void record(Recorder& /*recorder*/) const {}

  /// One sentence for each thing that the case asked for and that has not been done in full.
  [[nodiscard]] virtual std::vector<std::string> shortfalls() const { return {}; }

  /// Iterations so far, by linear system.
  [[nodiscard]] virtual std::map<std::string, std::int64_t> iterations() const = 0;
};

/// `name` is one of `all_schemes`.
std::unique_ptr<Scheme> make_scheme(std::string_view name, const Model& model, State& state,
                                    StageTimers& timers);

/// The step limit for a given largest speed and acceleration, without any particles.
StepLimit estimate_step_limit(std::string_view name, const Model& model, double speed, double acceleration);

/// Peak memory of the scheme for each liquid particle, rounded up.
double estimate_bytes_per_particle(std::string_view name, const Model& model);

/// The solid angle that `csf` uses for a contact angle up to 90 degrees: the paper's table, interpolated.
double tabulated_solid_angle(double contact_angle);

}  // namespace isph
