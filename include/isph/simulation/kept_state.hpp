#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "isph/physics/state.hpp"

namespace isph {

/// A copy of the liquid's positions and snapshot fields, in storage that is reused from step to step.
class KeptState {
 public:
  /// `source` must have all its fields declared, and outlive this.
  explicit KeptState(const State& source);

  void update();
  [[nodiscard]] const State& state() const { return copy_; }

 private:
  template <class FieldType>
  void follow(const FieldType& from, FieldType& to);

  const State& source_;
  State copy_;
  /// The copies of fields that Particles do not have by themselves.
  std::vector<std::shared_ptr<void>> extra_fields_;
  /// Each copies a range of particles of one field.
  std::vector<std::function<void(int, int)>> copiers_;
};

}  // namespace isph
