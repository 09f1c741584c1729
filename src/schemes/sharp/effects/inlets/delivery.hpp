#pragma once

#include <span>
#include <vector>

#include "isph/core/archive.hpp"
#include "schemes/sharp/effects/inlets/disc.hpp"
#include "schemes/sharp/geometry.hpp"

namespace isph::sharp {

/// Whenever an inlet has blown one particle's volume, a particle is added where the layer on its disc is
/// emptiest. When it sucks, one that is near and crowded is taken out. A counterflow does both.
class Delivery {
 public:
  /// A particle's rank and its id.
  using Candidate = std::pair<double, std::int64_t>;

  /// The names in a checkpoint begin with `prefix`.
  Delivery(std::size_t inlets, std::string prefix)
      : prefix_(std::move(prefix)),
        candidates_(inlets),
        due_(inlets),
        delivered_(inlets),
        sucked_gas_(inlets),
        swap_due_(inlets),
        swap_excess_(inlets) {}

  /// The particles that may be taken. Call it before any comes or goes.
  void choose(const Geometry& geometry, std::span<const Disc> discs);
  /// For the volume blown over a step. The lists must be updated afterwards. Collective.
  void deliver(State& state, const Geometry& geometry, std::span<const Disc> discs, double dt);

  [[nodiscard]] double delivered(std::size_t inlet) const { return delivered_[inlet] + swap_excess_[inlet]; }
  [[nodiscard]] double asked(std::size_t inlet) const { return due_[inlet] - sucked_gas_[inlet]; }
  /// What is due, and too little for a particle.
  [[nodiscard]] double owed(std::size_t inlet) const { return due_[inlet] - delivered(inlet); }
  /// Volumes are met to one particle.
  [[nodiscard]] bool has_drawn_gas(std::size_t inlet) const { return sucked_gas_[inlet] >= 1; }

  void exchange(Archive& archive);

 private:
  void swap_particles(State& state, const Geometry& geometry, const Disc& disc, std::size_t inlet, double dt);

  std::string prefix_;
  std::vector<std::vector<Candidate>> candidates_;
  /// For each inlet, the integral of its flow rate and the volume of the particles that it has added.
  std::vector<double> due_;
  std::vector<double> delivered_;
  /// What it was to draw back and could not, for want of liquid on its disc.
  std::vector<double> sucked_gas_;
  /// Of the counterflow: what is yet to be added, and what was added and is yet to be taken.
  std::vector<double> swap_due_;
  std::vector<double> swap_excess_;
};

}  // namespace isph::sharp
