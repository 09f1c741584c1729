// Takes the volume that has evaporated off the particles, whose solutes stay. A ring of a section just
// shrinks. In three dimensions the sums know only whole particles, so each keeps count of the share of it
// that has dried. Whenever those of a body add up to one, the driest hands what it has left to those round
// it, and goes. Condensation splits the fullest.

#pragma once

#include "schemes/sharp/effect.hpp"

namespace isph::sharp {

/// Its functions are collective.
class Shrinking {
 public:
  /// See films.hpp for `is_film`.
  Shrinking(const Setting& setting, const Scalars& is_film);

  /// Once the particles have moved, and while the step's fields still hold. Returns the volume that is lost.
  double plan(const Geometry& geometry, double dt);
  /// Makes the births and deaths.
  void renew();

 private:
  /// A particle that may go or be split.
  struct Choice {
    int body;
    /// The least goes first.
    double rank;
    std::int64_t id;
    int index;
  };
  struct Legacy {
    Vec3 point;
    int body;
    double volume;
    LocalState state;
  };
  struct Birth {
    std::int64_t parent;
    Vec3 offset;
  };

  double shrink(const Geometry& geometry, double dt);
  void choose_films(const Geometry& geometry);
  void choose_rings(const Geometry& geometry);
  void choose_particles(const Geometry& geometry);
  void plan_birth(const Geometry& geometry, int a);
  /// One that has no heirs keeps its volume.
  void hand_on(const Geometry& geometry);
  [[nodiscard]] double volume_of(int a) const { return particles_.volume[a] * particles_.fullness(a); }
  void set_volume(int a, double volume);

  State& state_;
  Particles& particles_ = state_.particles;
  Properties& properties_;
  Scalars& is_gone_;
  Scalars& dried_;
  const Scalars& is_film_;
  bool is_section_;
  Declared<Scalars> owed_{particles_, {"owed_drying", Lifetime::persistent}};
  std::vector<Birth> births_;
};

}  // namespace isph::sharp
