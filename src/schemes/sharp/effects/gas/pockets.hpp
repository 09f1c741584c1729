#pragma once

#include "isph/schemes/scheme.hpp"
#include "schemes/sharp/effects/gas/ledger.hpp"

namespace isph::sharp {

/// Which gas lies above each particle. A survey tells that now and then, and in between each particle takes
/// the label of the markers round it. What takes the geometry is collective, and so is `sum`.
class Pockets : FieldOwner {
 public:
  /// All must outlive this.
  Pockets(Particles& particles, const Model& model, const Gas& gas)
      : FieldOwner(particles), gas_(gas), surveyor_(model) {}

  Ledger ledger;

  /// For a new geometry. It adds their pressures to that on the surface.
  void follow(const Geometry& geometry, Properties& properties, Surface& surface);
  /// Before the particles move.
  void note_step(const Geometry& geometry, double dt);
  /// By a survey of its own, which changes nothing.
  [[nodiscard]] std::vector<Pocket> measure(const Geometry& geometry) const;
  void exchange(Archive& archive);

  /// Of the fastest liquid or wall, in the last step.
  [[nodiscard]] double last_travel() const { return last_travel_; }

  // These hold while any pocket holds gas.

  /// In the ledger; negative if there is no such pocket.
  [[nodiscard]] int place_above(int a) const {
    return ledger.account_of(owners_[a]) != nullptr ? owners_[a] - gas_label::first_closed : -1;
  }
  [[nodiscard]] bool is_open_above(int a) const { return labels_[a] == gas_label::open; }
  /// Of a marker, for each unit of its particle's volume.
  [[nodiscard]] double area(int a) const { return area_[a]; }
  /// The sum of `term(a)` times the volume, over the particles under each pocket.
  template <class Term>
  [[nodiscard]] Eigen::ArrayXd sum(const Term& term) const {
    Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(std::ssize(ledger.accounts));
    for (int a = 0; a < particles_.liquid_count(); ++a) {
      if (place_above(a) >= 0) sums[place_above(a)] += particles_.volume[a] * term(a);
    }
    ranks::sum_each(std::span(sums.data(), sums.size()));
    return sums;
  }

 private:
  void begin(const Geometry& geometry);
  void spread(const Geometry& geometry);
  std::vector<GasExtent> take_survey(const Geometry& geometry);
  void find_owners(const Geometry& geometry);
  [[nodiscard]] std::vector<double> mean_pressures(const Geometry& geometry, const Scalars& area) const;

  const Gas& gas_;
  Surveyor surveyor_;
  /// See `gas_label`.
  Declared<Scalars> labels_ = persistent("gas_label");
  /// Of the pocket above each particle of the band, or 0.
  Declared<Field<std::int32_t>> numbers_{particles_, {"pocket", Lifetime::persistent, dimension::none}};
  /// That pocket's pressure, as a share of the open gas's, with which a later run starts `from` this one.
  Declared<Scalars> overpressure_ = persistent("pocket_overpressure");
  /// The label of the gas whose pressure each particle feels.
  Field<std::int32_t> owners_;
  Scalars area_;
  std::int64_t begun_count_ = -1;
  bool has_stepped_ = false;
  bool has_moved_ = false;
  /// Since the last survey, and in the last step.
  double travel_ = 0;
  double last_travel_ = 0;
  /// What is left to be earned of the last survey's.
  double effort_ = 0;
};

}  // namespace isph::sharp
