#pragma once

#include <functional>
#include <vector>

#include "isph/schemes/scheme.hpp"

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
  /// Each copies a range of particles of one field.
  std::vector<std::function<void(int, int)>> copiers_;
};

}  // namespace isph
