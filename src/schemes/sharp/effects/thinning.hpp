// A viscosity that follows the rate of strain. It may span many orders of magnitude within a support, and
// within a step.

#pragma once

#include "schemes/sharp/effect.hpp"

namespace isph::sharp {

class Thinning : public Effect, protected FieldOwner {
 public:
  /// `law` takes the norm of the symmetric gradient. `index` is its power-law index where it thins most.
  Thinning(const Setting& setting, std::function<double(double)> law, double index);

  /// By the last step's strain.
  void set_properties(const Geometry& geometry, Properties& properties, const Step& step) override;
  bool revise_properties(const Geometry& geometry, Properties& properties, Flow& flow) override;
  /// A particle gives way to the pressure at the rate of its divergence, and thins as it does. So its stress
  /// rises only by the index times the viscosity. A stiff particle's own would overshoot into its thinned
  /// neighbours.
  void add_constraints(const Geometry& geometry, const Properties& properties, Projection& projection,
                       const Step& step) override;

 protected:
  [[nodiscard]] double viscosity_at(double strain_rate, const Properties& properties) const {
    return std::max(law_(strain_rate), properties.least_viscosity);
  }
  /// By the present strain and velocity.
  virtual void set_viscosities(const Geometry& geometry, const Properties& properties);

  const Scalars& strain_rate_;
  Scalars& viscosity_;
  Declared<Vectors> start_velocity_ = derived("start_velocity");

 private:
  std::function<double(double)> law_;
  double index_;
  Scalars& yielding_viscosity_;
  Declared<Scalars> solvable_source_ = derived("solvable_source");
  int rounds_ = 0;
};

}  // namespace isph::sharp
