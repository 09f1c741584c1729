#pragma once

#include <vector>

#include "schemes/sharp/inlets/inlets.hpp"

namespace isph::sharp {

/// Ends a run in which walls or inlets ask of the liquid what it cannot do. The projection would go on all
/// the same, and compress or stretch it without a sign. All of these are collective, and throw Impasse.
class Room {
 public:
  Room(Workspace& work, State& state) : work_(work), state_(state) {}

  /// For bodies with no free surface, whose volume must stay as it is. Call it after `find_pressure_source`.
  void require_constant_volumes(const Inlets& inlets);
  /// For liquid that a wall or an inlet pulls on.
  void require_no_cavitation();
  /// For liquid between walls. Call it once the particles have moved and been sorted.
  void require_open_gaps();

 private:
  Workspace& work_;
  State& state_;
};

}  // namespace isph::sharp
