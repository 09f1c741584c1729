#pragma once

#include <span>
#include <vector>

#include "isph/core/domain.hpp"
#include "isph/core/parallel.hpp"
#include "isph/core/particles.hpp"
#include "isph/neighbors/columns.hpp"

namespace isph {

/// Ghosts after the owned particles: their periodic and mirror images. A stage that reads a field of its
/// neighbours refreshes it first, and takes all totals through `sum` and `max`.
class Halo {
 public:
  Halo(Particles& particles, const Domain& domain) : particles_(particles), domain_(domain) {}

  /// Whether a point has left through a face that is neither periodic nor a mirror.
  [[nodiscard]] bool has_left(const Vec3& point) const;
  /// Brings back particles that have crossed a periodic face or a mirror.
  void fold_into_domain();
  /// Makes the ghosts within `reach` of the domain, in the order of `columns`, and returns their entries.
  std::span<const SortEntry> rebuild(double reach, const Columns& columns);

  void refresh_positions() const;
  void refresh(Vectors& field) const;
  template <class T>
  void refresh(Field<T>& field) const {
    const int first = particles_.owned_count();
    parallel_for(ghost_count(), [&](int i) { field[first + i] = field[images_[i].source]; });
  }
  template <class... Fields>
  requires(sizeof...(Fields) > 1) void refresh(Fields&... fields) const { (refresh(fields), ...); }

  /// The owned particle of which `particle` is an image, or itself.
  [[nodiscard]] int source(int particle) const {
    const int ghost = particle - particles_.owned_count();
    return ghost < 0 ? particle : images_[ghost].source;
  }

  /// The sum of `term(a)` over the liquid.
  template <class T, class Term>
  [[nodiscard]] T sum(const T& zero, const Term& term) const {
    return parallel_sum(particles_.liquid_count(), zero, term);
  }
  /// The largest of 0 and `term(a)` over the liquid; NaN if any is.
  template <class Term>
  [[nodiscard]] double max(const Term& term) const {
    return parallel_max(particles_.liquid_count(), term);
  }

  [[nodiscard]] const Domain& domain() const { return domain_; }

 private:
  /// The point sign * x + shift.
  struct Image {
    int source;
    Eigen::Vector3f sign;
    Vec3 shift;
  };

  [[nodiscard]] int ghost_count() const { return static_cast<int>(images_.size()); }
  [[nodiscard]] Vec3 position_of(const Image& image) const;
  void add_images_along(int axis, Image image, double reach);

  Particles& particles_;
  Domain domain_;
  std::vector<Image> images_;
  std::vector<Image> unsorted_;
  std::vector<SortEntry> entries_;
  std::vector<SortEntry> scratch_;
};

}  // namespace isph
