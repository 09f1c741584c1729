#pragma once

#include <vector>

#include "schemes/sharp/inlets/disc.hpp"
#include "schemes/sharp/workspace.hpp"

namespace isph::sharp {

/// An inlet is a disc on a wall, through which liquid passes at one speed. That is a boundary value of the
/// flow, and particles come and go to match. All of these are collective.
class Inlets {
 public:
  Inlets(Workspace& work, State& state);

  [[nodiscard]] const std::vector<Disc>& discs() const { return discs_; }
  /// Moves the discs to where their walls are now.
  void place();
  /// A disc is itself a surface of liquid, so the contact angle on it is zero. Call it after `find_contacts`.
  void wet_discs();
  /// Adds the blowing to the walls' velocities. Throws SolverError if a flow rate is not finite.
  void blow(double time);
  /// Liquid that is only a film on a disc has no surface that could be fitted, so it moves with the disc's
  /// flow.
  void carry_films();
  /// Adds and removes particles for the volume blown over a step. The lists must be updated afterwards.
  void deliver(double dt);
  /// The net flow of the inlets into each of so many bodies; exactly zero if they balance.
  [[nodiscard]] std::vector<double> flows_into_bodies(std::size_t count) const;
  [[nodiscard]] double greatest_speed(double time) const;

 private:
  [[nodiscard]] double flow_rate(const Disc& disc, double time) const;

  Workspace& work_;
  State& state_;
  std::vector<Disc> discs_;
  /// The particles of each body, kept so that a step allocates nothing.
  std::vector<double> counts_;
};

/// The velocity of a disc's wall, continued to a point.
inline Vec3 carrier_velocity(const Workspace& work, const Disc& disc, const Vec3& point) {
  return disc.carrier < 0 ? Vec3::Zero() : work.solids.velocity(disc.carrier, point);
}

}  // namespace isph::sharp
