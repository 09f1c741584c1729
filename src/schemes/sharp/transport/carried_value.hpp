// The temperature, or one solute's concentration c. It moves with the particles, and diffuses implicitly:
//   (fullness / dt + K) q + D sum 2 f (q_a - q_b) = K (c outside - c) + sources - D sum 2 f (c_a - c_b),
// and then c += q. K is each boundary's area times its conductance, in series with that of the liquid
// between. A shifted particle takes the value of its new place. Neither that nor the solve keeps a body's
// total to the last digit, so the rest is made up where the values round a particle leave room for it.

#pragma once

#include "isph/core/recorder.hpp"
#include "isph/linear/krylov.hpp"
#include "schemes/sharp/effect.hpp"
#include "schemes/sharp/transport/sums.hpp"

namespace isph::sharp {

/// All but its constant functions are collective.
class CarriedValue : FieldOwner {
 public:
  CarriedValue(const Carried& law, const Setting& setting);

  /// Gives the initial value to particles that have none, and to all while they are packed.
  void begin(const Geometry& geometry);
  /// Gives those that have just been born the value of their inlet.
  void welcome(const Geometry& geometry, double time);
  void diffuse(const Geometry& geometry, const Step& step);
  /// Once the particles have moved.
  void follow_shifts(const Geometry& geometry, const Shifts& shifts);
  void take_stock(const Geometry& geometry);

  /// In which the values change little. The solve is of first order in time.
  [[nodiscard]] double accurate_step() const { return accurate_step_; }
  void exchange(Archive& archive);
  void record(Recorder& recorder) const;

 private:
  /// What a unit of a particle's volume gains in a unit of time: gain - conductance x its change.
  struct Intake {
    double conductance = 0;
    double gain = 0;
    /// Of the values outside, or infinite for a flux.
    double least = HUGE_VAL;
    double greatest = -HUGE_VAL;
  };

  [[nodiscard]] double exact(int a) const { return double{value_[a]} + remainder_[a]; }
  void set_exact(int a, double value);
  void add_exchange(Intake& intake, const Exchange& exchange, const Vec3& point, double time, double area,
                    double distance, int a) const;
  [[nodiscard]] Intake through_surface(const Geometry& geometry, int a, double time) const;
  [[nodiscard]] Intake through_walls(const Geometry& geometry, int a, double time) const;
  /// Returns the bounds that the values must keep.
  Eigen::Array2d set_up_solve(const Geometry& geometry, const Step& step, double diffusivity);
  void note_pace(const Geometry& geometry, double dt);
  void find_slopes(const Geometry& geometry, double time);
  void restore_totals(const Geometry& geometry);

  const Carried& law_;
  const Model& model_;
  const Properties& properties_;
  std::string prefix_ = law_.is_heat() ? "temperature" : law_.name + "_concentration";
  /// For each wall. Null if nothing passes.
  std::vector<const Exchange*> at_walls_;

  Declared<Scalars> value_{particles_,
                           {.name = prefix_,
                            .lifetime = Lifetime::persistent,
                            .snapshot_dimension = law_.dimension(),
                            .is_carried = true}};
  /// What single precision drops of the value. A step may change a temperature by less than its last digit.
  Declared<Scalars> remainder_ = persistent((prefix_ + "_remainder").c_str());
  Declared<Scalars> is_known_ = persistent((prefix_ + "_is_known").c_str());
  /// Outward, from the particle to the surface.
  Declared<Scalars> slope_ = persistent((prefix_ + "_slope").c_str());

  Declared<Scalars> conductance_ = derived("carried_conductance");
  Declared<Scalars> gain_ = derived("carried_gain");
  Declared<Scalars> anchor_ = derived("carried_anchor");
  Declared<Scalars> inverse_diagonal_ = derived("carried_inverse_diagonal");
  Declared<Scalars> source_ = derived("carried_source");
  Declared<Scalars> change_ = derived("carried_change");
  Neighborhood round_{particles_};
  KrylovSolver<Scalars> solver_{law_.is_heat() ? "heat" : law_.name};

  /// Each body's volume and total, as they are to be once the particles have moved. Empty outside a step.
  std::vector<Eigen::Array2d> goals_;
  /// That of the law, made up for the packing.
  double diffusivity_ = 0;
  double accurate_step_;
  /// The widest range that the values and those outside have had.
  double range_ = 0;
  /// Through the walls and the surface, since t = 0.
  double gained_ = 0;
  /// The volume, the total, the least value and the greatest.
  Archive::Reals stock_ = Archive::Reals(4);
};

}  // namespace isph::sharp
