#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "isph/core/domain.hpp"
#include "isph/core/parallel.hpp"
#include "isph/core/particles.hpp"
#include "isph/core/ranks.hpp"
#include "isph/space/columns.hpp"

namespace isph {

/// Ghosts after the owned particles: periodic and mirror images, and the nearby particles of other ranks. A
/// stage that reads a field of its neighbours refreshes it first, and takes all totals through `sum` and
/// `max`. Rebuilding, refreshing and the totals are collective.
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
  /// Fields that are refreshed together share one message. Ghosts are only copies, so a stage may refresh
  /// what it cannot change.
  template <class... Fields>
  void refresh(const Fields&... fields) const {
    fetch(const_cast<Fields&>(fields)...);
    (copy_to_images(const_cast<Fields&>(fields)), ...);
  }

  /// False for an image whose source has changed since the field was refreshed. Builds with assertions check
  /// every value that the pair loop reads.
  [[nodiscard]] bool is_current(const Scalars& field, int particle, std::optional<int> axis = {}) const {
    const int ghost = particle - particles_.owned_count();
    if (ghost < 0) return true;
    const Image& image = images_[ghost];
    const float sign = axis && image.source != particle ? image.sign[*axis] : 1;
    return field[particle] == sign * field[image.source] || std::isnan(field[particle]);
  }

  /// The owned particle of which `particle` is an image. Itself if it is owned, or belongs to another rank.
  [[nodiscard]] int source(int particle) const {
    const int ghost = particle - particles_.owned_count();
    return ghost < 0 ? particle : images_[ghost].source;
  }

  /// The sum of `term(a)` over the liquid.
  template <class T, class Term>
  [[nodiscard]] T sum(const T& zero, const Term& term) const {
    return ranks::sum(parallel_sum(particles_.liquid_count(), zero, term));
  }
  /// The largest of 0 and `term(a)` over the liquid; NaN if any is.
  template <class Term>
  [[nodiscard]] double max(const Term& term) const {
    return ranks::max(parallel_max(particles_.liquid_count(), term));
  }
  /// The liquid particles of all ranks.
  [[nodiscard]] std::int64_t liquid_total() const {
    return ranks::sum<std::int64_t>(particles_.liquid_count());
  }

  [[nodiscard]] bool has_solid_ghosts() const { return has_solid_ghosts_; }

  [[nodiscard]] const Domain& domain() const { return domain_; }

 private:
  /// The point sign * x + shift. A ghost from another rank is its own source, once its values have arrived.
  struct Image {
    int source;
    Eigen::Vector3f sign;
    Vec3 shift;
  };

  /// A ghost for another rank.
  struct Offer {
    Image image;
    Vec3 position;
    bool liquid;
  };
  /// One component of a field.
  struct Array {
    void* values;
    std::size_t value_size;
  };

  template <class... Fields>
  void fetch(Fields&... fields) const {
    if (peers_.empty()) return;
    std::array<Array, (Fields::components + ...)> arrays{};
    auto next = arrays.begin();
    const auto add = [&](auto& field) {
      for (int axis = 0; axis < field.components; ++axis)
        *next++ = {field.component(axis).data(), sizeof(field.component(axis)[0])};
    };
    (add(fields), ...);
    fetch_arrays(arrays);
  }
  /// Copies other ranks' values into their ghosts here.
  void fetch_arrays(std::span<const Array> arrays) const;
  void copy_to_images(Vectors& field) const;
  template <class T>
  void copy_to_images(Field<T>& field) const {
    const int first = particles_.owned_count();
    parallel_for(ghost_count(), [&](int i) { field[first + i] = field[images_[i].source]; });
  }

  [[nodiscard]] int ghost_count() const { return static_cast<int>(images_.size()); }
  [[nodiscard]] Vec3 position_of(const Image& image) const;
  void add_images_along(int axis, Image image, double reach);
  /// Offers the owned particles and their images to the ranks near them, and returns what those offer.
  std::vector<Offer> trade_ghosts(double reach);

  Particles& particles_;
  Domain domain_;
  std::vector<Image> images_;
  std::vector<Image> unsorted_;
  std::vector<SortEntry> entries_;
  std::vector<SortEntry> scratch_;
  bool has_solid_ghosts_ = false;

  std::vector<ranks::Peer> peers_;
  /// Peer by peer: the owned particles whose values are sent, and the ghosts that take those received.
  std::vector<int> sent_;
  std::vector<int> received_;
  mutable std::vector<std::byte> outbox_;
  mutable std::vector<std::byte> inbox_;
};

}  // namespace isph
