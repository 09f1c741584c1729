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

/// Ghosts after the owned particles: periodic and mirror images, the other points of a section's rings or
/// rods, and the nearby particles of other ranks. A stage that reads a field of its neighbours refreshes it
/// first, and takes all totals through `sum` and `max`. Rebuilding, refreshing and the totals are collective.
class Halo {
 public:
  Halo(Particles& particles, const Domain& domain) : particles_(particles), domain_(domain) {
    if (domain.is_section()) particles.volume.vary();
  }

  /// Whether a point has left through a face that is neither periodic nor a mirror.
  [[nodiscard]] bool has_left(const Vec3& point) const;
  /// Brings back particles that have crossed a periodic face or a mirror.
  void fold_into_domain();
  /// Makes the ghosts within `support` and `skin` of the domain, in the order of `columns`, and returns their
  /// entries.
  std::span<const SortEntry> rebuild(double support, double skin, const Columns& columns);

  /// Also finds `point_volumes`.
  void refresh_positions();
  /// In a section: the part of its ring's volume that each particle or ghost stands for, with its mirror
  /// image if the section is folded. Otherwise null.
  [[nodiscard]] const float* point_volumes() const {
    return domain_.is_section() ? point_volumes_.data() : nullptr;
  }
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
    if (axis && *axis < 2 && image.turn.cosine != 1) return true;  // the third component tells
    const auto sign = static_cast<float>(axis && image.source != particle ? image.turn.flip[*axis] : 1);
    return field[particle] == sign * field[image.source] || std::isnan(field[particle]);
  }

  /// The owned particle of which `particle` is an image. Itself if it is owned, or belongs to another rank.
  [[nodiscard]] int source(int particle) const {
    const int ghost = particle - particles_.owned_count();
    return ghost < 0 ? particle : sources_[ghost];
  }

  /// The sum of `term(a)` over the liquid.
  template <class T, class Term>
  [[nodiscard]] T sum(const T& zero, const Term& term) const {
    return ranks::sum(parallel_sum(particles_.liquid_count(), zero, term));
  }
  /// The same, with each term times its particle's volume.
  template <class T, class Term>
  [[nodiscard]] T integral(const T& zero, const Term& term) const {
    return sum(zero, [&](int a) -> T { return static_cast<double>(particles_.volume[a]) * term(a); });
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
  /// The point turn * x + shift. A ghost from another rank is its own source, once its values have arrived.
  struct Image {
    int source;
    Turn turn = {};
    Vec3 shift = Vec3::Zero();
  };
  /// The entries of a turn's matrix that may not be zero.
  struct TurnMatrix {
    float xx, xy, yx, yy, zz;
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
    parallel_for(ghost_count(), [&](int i) { field[first + i] = field[sources_[i]]; });
  }

  [[nodiscard]] int ghost_count() const { return static_cast<int>(images_.size()); }
  [[nodiscard]] Vec3 position_of(const Image& image) const;
  void add_images_along(int axis, Image image, double reach);
  void add_rings(double reach);
  /// Offers the owned particles and their images to the ranks near them, and returns what those offer.
  std::vector<Offer> trade_ghosts(double reach);

  Particles& particles_;
  Domain domain_;
  std::vector<Image> images_;
  /// What a refresh reads of the images, packed.
  std::vector<int> sources_;
  std::vector<TurnMatrix> matrices_;
  /// In a section: the points in each owned particle's ring, which stay as they are between sorts.
  std::vector<int> ring_points_;
  Scalars point_volumes_;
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
