// What each pocket holds, and how that is handed on when pockets form, merge, split and vent.

#pragma once

#include "isph/core/archive.hpp"
#include "schemes/sharp/effects/gas/extent.hpp"

namespace isph::sharp {

/// One closed region of gas.
struct Account {
  /// From 1. It is 0 for one that is too small to resolve, whose gas has been dropped.
  double number = 0;
  /// The integral of its flux. Gas is so stiff that the scatter of a measured volume would shake the liquid.
  double volume = 0;
  /// The measured volume less that, which is made up slowly.
  double error = 0;
  /// The volume that it would have at the pressure of the open gas.
  double amount = 0;
  /// On its surface, over that of the open gas.
  double pressure = 0;
  double area = 0;
  /// The rate at which it grew in the last step, and the part of that by which the markers outran their
  /// particles.
  double flux = 0;
  double stretching = 0;
  /// The amplitude with which its surface has rung of late.
  double excitation = 0;

  [[nodiscard]] bool holds_gas() const { return number > 0; }
};

/// The area of the markers that had one label and now have another.
struct Descent {
  int from;
  int to;
  double area;
};

/// In order of `to`, and then of `from`. Collective.
std::vector<Descent> find_descents(const Geometry& geometry, const Scalars& labels, const Survey& survey,
                                   const Scalars& area);

class Ledger {
 public:
  /// In the order of the labels.
  std::vector<Account> accounts;
  std::vector<DryFace> faces;

  /// Takes on the regions of a survey. Returns the label that each former one has become.
  std::vector<int> succeed(const Survey& survey, const std::vector<GasExtent>& extents,
                           std::vector<Descent> descents);

  [[nodiscard]] bool holds_gas() const { return std::ranges::any_of(accounts, &Account::holds_gas); }
  /// The pockets that were too small to resolve.
  [[nodiscard]] std::int64_t dropped() const { return dropped_; }
  /// Null for gas that is open or unknown.
  [[nodiscard]] const Account* account_of(int label) const {
    const int place = label - gas_label::first_closed;
    return place >= 0 && place < std::ssize(accounts) ? &accounts[place] : nullptr;
  }

  void exchange(Archive& archive);

 private:
  [[nodiscard]] Account inherit(int label, const std::vector<GasExtent>& extents,
                                const std::vector<Descent>& descents) const;

  std::int64_t numbered_ = 0;
  std::int64_t dropped_ = 0;
};

}  // namespace isph::sharp
