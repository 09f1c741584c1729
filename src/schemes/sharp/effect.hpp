#pragma once

#include <memory>
#include <string>
#include <vector>

#include "isph/core/archive.hpp"
#include "isph/core/recorder.hpp"
#include "isph/schemes/scheme.hpp"
#include "schemes/sharp/flow/flow.hpp"
#include "schemes/sharp/geometry.hpp"
#include "schemes/sharp/properties.hpp"
#include "schemes/sharp/upkeep/shifts.hpp"

namespace isph::sharp {

/// The part of a run that a step covers.
struct Step {
  double dt;
  /// Half way through it.
  double time;
  /// Walls stand still and inlets are shut, as while the liquid settles.
  bool is_held;
  /// It only finds the pressure of release from rest, and nothing moves.
  bool is_trial = false;
};

/// What an effect is made with. It declares its fields, and makes those properties vary that it will set. All
/// of these outlive it.
struct Setting {
  const Model& model;
  State& state;
  Solids& solids;
  Surface& surface;
  Properties& properties;
  Flow& flow;
  const Shifts& shifts;
};

/// Physics beyond a plain liquid between walls at rest. One exists only if the case asks for it, so no stage
/// tests for it. Each hook is collective, and a sweep over fields: nothing virtual is called for a particle.
/// A hook may throw Impasse. They stand in the order of a step.
class Effect {
 public:
  virtual ~Effect() = default;

  /// Viscosity, walls' velocities, inflow and the surface's pull. Also called to measure forces, so it must
  /// leave the effect's lasting state alone.
  virtual void set_properties(const Geometry& /*geometry*/, Properties& /*properties*/,
                              const Step& /*step*/) {}
  /// Before each viscous solve, once its coefficients and the pressure's gradient are known.
  virtual void before_drag(const Geometry& /*geometry*/, Properties& /*properties*/, Flow& /*flow*/,
                           const Step& /*step*/) {}
  /// After the viscous solve. To have it repeated, change the properties, put the velocity back and return
  /// true.
  virtual bool revise_properties(const Geometry& /*geometry*/, Properties& /*properties*/, Flow& /*flow*/) {
    return false;
  }
  /// After the last of those solves.
  virtual void after_drag(const Geometry& /*geometry*/, Properties& /*properties*/, Flow& /*flow*/,
                          const Step& /*step*/) {}
  /// Once the pressure equation is set up, and before it is solved.
  virtual void add_constraints(const Geometry& /*geometry*/, const Properties& /*properties*/,
                               Projection& /*projection*/, const Step& /*step*/) {}
  /// Once it is solved, and before the increment is applied.
  virtual void take_increment(const Geometry& /*geometry*/, Properties& /*properties*/,
                              Projection& /*projection*/, const Step& /*step*/) {}
  /// The last change to this step's velocity and pressure.
  virtual void correct_flow(const Geometry& /*geometry*/, const Properties& /*properties*/,
                            const Step& /*step*/) {}
  /// Its own state, by the finished flow. The particles have yet to move.
  virtual void advance(const Geometry& /*geometry*/, const Properties& /*properties*/, const Flow& /*flow*/,
                       const Step& /*step*/) {}
  /// Once they have moved, also in each round of packing. It is the last to see the derived fields.
  virtual void plan_renewal(const Geometry& /*geometry*/) {}
  /// Births and deaths, which leave those undefined.
  virtual void renew(const Geometry& /*geometry*/, const Step& /*step*/) {}

  /// After the trial steps, while the velocities are those of release.
  virtual void end_trial(const Geometry& /*geometry*/, const Step& /*step*/) {}

  // While the new geometry is found. It is current up to the stage whose fields the hook is given.

  virtual void set_exposure(const Geometry& /*geometry*/, const Properties& /*properties*/,
                            Surface& /*surface*/) {}
  virtual void set_angles(const Geometry& /*geometry*/, Contacts& /*contacts*/) {}
  /// Once the band is known.
  virtual void set_tension(const Geometry& /*geometry*/, Properties& /*properties*/) {}
  /// Once the surface's pressure and the boundaries' shares are known.
  virtual void set_boundaries(const Geometry& /*geometry*/, Properties& /*properties*/,
                              Surface& /*surface*/) {}
  /// At the end of a step.
  virtual void check(const Geometry& /*geometry*/) {}

  // Between steps.

  /// The fastest that it drives liquid at this time, which limits the step.
  [[nodiscard]] virtual double greatest_speed(const Geometry& /*geometry*/, double /*time*/) const {
    return 0;
  }
  /// For a motion of its own, such as a ringing.
  [[nodiscard]] virtual StepLimit step_limit() const { return {HUGE_VAL, ""}; }
  /// Zero while it exerts a force that a long step would not soften.
  [[nodiscard]] virtual double longest_long_step() const { return HUGE_VAL; }
  /// As in `Scheme`.
  virtual void add_pockets(const Geometry& /*geometry*/, std::vector<Pocket>& /*pockets*/) const {}
  virtual void add_deposits(std::vector<Deposit>& /*deposits*/) const {}
  virtual void exchange(Archive& /*archive*/) {}
  virtual void record(Recorder& /*recorder*/) const {}
  virtual void add_shortfalls(std::vector<std::string>& /*sentences*/) const {}
};

using Effects = std::vector<std::unique_ptr<Effect>>;

/// Those that the case asks for, in the order in which they act.
Effects make_effects(const Setting& setting);

}  // namespace isph::sharp
