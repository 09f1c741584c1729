// A quadric round a marker, and its least squares.

/// Markers count as of one face from a cosine of minus this between their normals, and fully from 0.5 above
/// that.
constexpr double facing_margin = 0.3;

/// 1 for two markers of one face of the liquid, and 0 for those of opposite faces.
HWY_INLINE Real facing(const Real3& normal, const Real3& other_normal) {
  return smoothstep((dot(normal, other_normal) + facing_margin) * 2);
}

constexpr int terms = 6;

struct Row {
  Real values[terms];  // NOLINT(modernize-avoid-c-arrays): std::array's members lack the target attribute

  HWY_INLINE Row() {}  // NOLINT(modernize-use-equals-default): likewise
  HWY_INLINE Row(Real c0, Real c1, Real c2, Real c3, Real c4, Real c5) : values{c0, c1, c2, c3, c4, c5} {}
  HWY_INLINE Real& operator[](int i) { return values[i]; }
  HWY_INLINE Real operator[](int i) const { return values[i]; }
};

HWY_INLINE Real inner(const Row& a, const Row& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] + a[4] * b[4] + a[5] * b[5];
}

/// The normal equations; only the lower triangle is kept.
class LeastSquares {
 public:
  HWY_INLINE explicit LeastSquares(const Row& diagonal) {
    for (int i = 0; i < terms; ++i) matrix_[i][i] = diagonal[i];
  }

  HWY_INLINE void add(Real weight, const Row& row, Real value) {
#pragma GCC unroll 6
    for (int i = 0; i < terms; ++i) {
      const Real weighted = weight * row[i];
      right_[i] += weighted * value;
#pragma GCC unroll 6
      for (int j = 0; j <= i; ++j) matrix_[i][j] += weighted * row[j];
    }
  }
  /// As if half of each row had been at its mirror image, across the frame's x and z.
  HWY_INLINE void unfold() {
    const auto is_odd = [](int term) { return term == 2 || term == 5; };
    for (int i = 0; i < terms; ++i) {
      if (is_odd(i)) right_[i] = 0;
      for (int j = 0; j < i; ++j) {
        if (is_odd(i) != is_odd(j)) matrix_[i][j] = 0;
      }
    }
  }
  /// The sum of the weights times term i. Read it before `factorize`.
  [[nodiscard]] HWY_INLINE Real moment(int i) const { return matrix_[i][0]; }

  /// Cholesky in place, with the diagonal inverted.
  HWY_INLINE void factorize() {
    for (int j = 0; j < terms; ++j) {
      for (int i = j; i < terms; ++i) {
        Real sum = matrix_[i][j];
        for (int k = 0; k < j; ++k) sum -= matrix_[i][k] * matrix_[j][k];
        matrix_[i][j] = i == j ? 1 / sqrt(max(sum, tiny)) : sum * matrix_[j][j];
      }
    }
  }
  [[nodiscard]] HWY_INLINE Row solve(Row row) const {
    for (int i = 0; i < terms; ++i) {
      for (int k = 0; k < i; ++k) row[i] -= matrix_[i][k] * row[k];
      row[i] = row[i] * matrix_[i][i];
    }
    for (int i = terms - 1; i >= 0; --i) {
      for (int k = i + 1; k < terms; ++k) row[i] -= matrix_[k][i] * row[k];
      row[i] = row[i] * matrix_[i][i];
    }
    return row;
  }
  [[nodiscard]] HWY_INLINE Row solve() const { return solve(right_); }

 private:
  Row matrix_[terms];  // NOLINT(modernize-avoid-c-arrays): as in Row
  Row right_;
};

/// Axes at a marker: z along its normal, x toward the wall.
struct MarkerFrame {
  Real3 along, across, normal;

  /// The quadric's terms at an offset from the marker.
  [[nodiscard]] HWY_INLINE Row terms_at(const Real3& q) const {
    const Real x = dot(q, along), y = dot(q, across);
    return {1, x, y, 0.5 * dot(q, q), 0.5 * (x * x - y * y), x * y};
  }
  /// About the height of that point above the quadric with coefficients c.
  [[nodiscard]] HWY_INLINE Real height(const Row& c, const Real3& q) const {
    return dot(q, normal) + inner(c, terms_at(q));
  }
};
