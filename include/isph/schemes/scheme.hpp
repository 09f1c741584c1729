#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "isph/core/particles.hpp"
#include "isph/core/timers.hpp"
#include "isph/schemes/model.hpp"

namespace isph {

struct State {
  Particles particles;
  double time = 0;
  std::int64_t step = 0;
  /// Particles that have left the domain.
  std::int64_t removed = 0;
  /// For each wall, the rigid motion from where it was at t = 0. `make_scheme` sizes it, and steps advance
  /// it.
  std::vector<Eigen::Isometry3d> wall_poses;
  /// For each inlet, the integral of its flow rate and the particles that it has added. Sized likewise.
  std::vector<double> due_volumes;
  std::vector<std::int64_t> delivered;
  /// What each was to draw back and could not, for want of liquid on its disc.
  std::vector<double> sucked_gas;
  /// The steps in a row for which a wall or an inlet has pulled on the liquid with more than a vacuum.
  int overdrawn_steps = 0;
  /// The id of the next particle that an inlet adds. The caller sets it above all others.
  std::int64_t next_id = 0;
  /// While this is positive the liquid is settling: its viscosity is at least this, walls stand still and
  /// inlets are shut.
  double settling_viscosity = 0;
};

/// The model with each wall's shape where it is now.
Model with_walls_in_place(const Model& model, const State& state);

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

struct StepLimit {
  /// Infinite if nothing limits the step.
  double step;
  /// "surface tension", "viscosity", "speed" or "acceleration".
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
  /// One for each probe: empty where there is no liquid.
  [[nodiscard]] virtual std::vector<std::optional<ProbeReading>> read_probes() const = 0;
  /// Iterations so far, by linear system.
  [[nodiscard]] virtual std::map<std::string, std::int64_t> iterations() const = 0;
};

/// `name` is "sharp" or "csf".
std::unique_ptr<Scheme> make_scheme(std::string_view name, const Model& model, State& state,
                                    StageTimers& timers);

/// The step limit for a given largest speed and acceleration, without any particles.
StepLimit estimate_step_limit(std::string_view name, const Model& model, double speed, double acceleration);

/// Peak memory of the scheme for each liquid particle, rounded up.
double estimate_bytes_per_particle(std::string_view name, const Model& model);

/// The solid angle that `csf` uses for a contact angle up to 90 degrees: the paper's table, interpolated.
double tabulated_solid_angle(double contact_angle);

}  // namespace isph
