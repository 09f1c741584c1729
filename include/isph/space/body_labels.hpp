#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "isph/space/neighbors.hpp"

namespace isph {
/// The connected bodies of liquid, across periodic faces and ranks too. Labelling and sums are collective.
class BodyLabels {
 public:
  /// It lies between the first and second shells of neighbours of a disordered liquid, stretched a little.
  static constexpr double packed_link_distance = 1.75;

  /// Particles nearer than `link_distance`, in spacings, are connected. It must be under the support.
  explicit BodyLabels(double link_distance = packed_link_distance) : link_distance_(link_distance) {}

  /// Numbers the bodies from 0 in order of their least id. The lists must be current.
  void label(const Neighbors& neighbors);

  [[nodiscard]] int count() const { return count_; }
  [[nodiscard]] const Field<std::int32_t>& labels() const { return labels_; }
  int operator[](int particle) const { return labels_[particle]; }

  /// Sets `totals` to the sum of `term(a)` over each body.
  template <class T, class Term>
  void sum(std::vector<T>& totals, const T& zero, const Term& term) const {
    // Neighbours in memory are mostly of one body, so a chunk has few runs.
    std::vector<std::vector<std::pair<int, T>>> runs((particle_count_ + chunk_size - 1) / chunk_size);
    parallel_chunks(particle_count_, [&](int begin, int end) {
      auto& own = runs[begin / chunk_size];
      for (int a = begin; a < end; ++a) {
        if (own.empty() || own.back().first != labels_[a]) own.emplace_back(labels_[a], zero);
        own.back().second += term(a);
      }
    });
    totals.assign(count_, zero);
    for (const auto& chunk : runs) {
      for (const auto& [body, partial] : chunk) totals[body] += partial;
    }
    ranks::sum_each(std::span(totals));
  }
  /// The same, with each term times its particle's volume.
  template <class T, class Term>
  void integrate(std::vector<T>& totals, const T& zero, const Term& term) const {
    sum(totals, zero, [&](int a) -> T { return static_cast<double>(particles_->volume[a]) * term(a); });
  }

 private:
  void join_across_ranks(const Neighbors& neighbors, std::uint16_t least_weight);

  double link_distance_;
  const Particles* particles_ = nullptr;
  std::vector<std::pair<std::int64_t, std::int32_t>> roots_;
  Field<std::int32_t> labels_;
  int particle_count_ = 0;
  int count_ = 0;
};

}  // namespace isph
