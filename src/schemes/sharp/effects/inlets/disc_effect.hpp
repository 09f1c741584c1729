#pragma once

#include "schemes/sharp/effect.hpp"
#include "schemes/sharp/effects/inlets/delivery.hpp"

namespace isph::sharp {

/// What inlets of a given rate and reservoirs have in common: discs that stay wet, move with their walls, and
/// deliver particles for their flow rates.
class DiscEffect : public Effect {
 public:
  void advance(const Geometry& geometry, const Properties& properties, const Flow& flow,
               const Step& step) override;
  void plan_renewal(const Geometry& geometry) override;
  void renew(const Geometry& geometry, const Step& step) override;
  void set_exposure(const Geometry& geometry, const Properties& properties, Surface& surface) override;
  void set_angles(const Geometry& geometry, Contacts& contacts) override;
  void exchange(Archive& archive) override;
  void record(Recorder& recorder) const override;

 protected:
  enum class Kind { rate, reservoir };

  DiscEffect(const Setting& setting, Kind kind);

  const Model& model_;
  State& state_;
  std::vector<Disc> discs_;
  Delivery delivery_;

 private:
  void follow_walls();
};

}  // namespace isph::sharp
