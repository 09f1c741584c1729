#pragma once

#include <array>
#include <vector>

#include "isph/core/vector.hpp"

namespace isph {

/// One value for each particle. There is slack past the end, so a vector load may start at any particle.
template <class T>
class Field {
 public:
  using Value = T;
  static constexpr int components = 1;
  static constexpr int slack = 16;

  T& operator[](int i) { return values_[i]; }
  const T& operator[](int i) const { return values_[i]; }
  T* data() { return values_.data(); }
  [[nodiscard]] const T* data() const { return values_.data(); }
  Field& component(int /*axis*/) { return *this; }
  [[nodiscard]] const Field& component(int /*axis*/) const { return *this; }
  void resize(int count) { values_.resize(count + slack); }

 private:
  std::vector<T> values_ = std::vector<T>(slack);
};

/// One vector for each particle, stored as three arrays.
template <class T>
class VectorField {
 public:
  using Value = T;
  static constexpr int components = 3;

  /// A constant copy, so that `field[i] = v` is an error: write with `set`.
  // NOLINTNEXTLINE(readability-const-return-type)
  const Vec3 operator[](int i) const { return {axes_[0][i], axes_[1][i], axes_[2][i]}; }
  void set(int i, const Vec3& value) {
    for (int axis = 0; axis < 3; ++axis) axes_[axis][i] = static_cast<T>(value[axis]);
  }
  Field<T>& component(int axis) { return axes_[axis]; }
  [[nodiscard]] const Field<T>& component(int axis) const { return axes_[axis]; }
  void resize(int count) {
    for (Field<T>& axis : axes_) axis.resize(count);
  }

 private:
  std::array<Field<T>, 3> axes_;
};

using Scalars = Field<float>;
using Vectors = VectorField<float>;

}  // namespace isph
