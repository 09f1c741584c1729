#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>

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
  /// The longest stable step from the present state.
  [[nodiscard]] virtual StepLimit step_limit() const = 0;
  /// Advances the particles; the caller advances the state's time and step. After this and after `prepare`,
  /// the fields that snapshots hold are current. Liquid that has left the domain is removed and counted.
  /// Throws SolverError if a linear solve fails or the state is no longer finite, leaving it undefined.
  virtual void step(double dt) = 0;
  /// For each liquid particle, the number of its connected body, counting from 0 in order of least id.
  /// Does not affect later steps.
  virtual const Field<std::int32_t>& bodies() = 0;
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
