#pragma once

#include <vector>

#include "isph/core/archive.hpp"
#include "isph/measure/bodies.hpp"
#include "isph/physics/model.hpp"
#include "isph/storage/tables.hpp"

namespace isph {

/// Numbers that stay with the separate bodies of liquid.
class DropTracker : FieldOwner {
 public:
  using FieldOwner::FieldOwner;

  /// The resolved bodies in SI, in order of number. From call to call, a number stays with the body that has
  /// most of its particles. Collective.
  std::vector<Drop> follow(const Bodies& bodies, const Model& model);

  /// For liquid that comes with the numbers of another run.
  void forget() { std::fill_n(marks_.data(), particles_.liquid_count(), 0); }

  void exchange(Archive& archive) { archive("drops_so_far", drops_so_far_); }

 private:
  /// One more than the number of the drop that each particle was last in, or 0.
  Declared<Field<std::int32_t>> marks_ = persistent("drop");
  std::int32_t drops_so_far_ = 0;
};

}  // namespace isph
