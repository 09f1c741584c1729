#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "isph/core/kernel.hpp"
#include "isph/core/particles.hpp"
#include "isph/space/columns.hpp"
#include "isph/space/halo.hpp"
#include "isph/space/vector_stage.hpp"

namespace isph {

/// Who is near whom. Up to 8 or 16 consecutive particles form a block with one list: every particle within
/// the support of any of them, themselves included. The pair loop puts a block in the lanes of a vector and
/// broadcasts each listed particle, so it needs no gathers. Solids list only liquid.
/// `stale`, `update` and `restore` are collective. Particles may be added on any rank, wherever they lie.
class Neighbors {
 public:
  /// Offsets come from 32-bit coordinates that wrap every 256 spacings. Their differences are exact, so pair
  /// terms are exactly symmetric and as good far from the origin as near it.
  static constexpr double coordinate_unit = 1.0 / (1 << 24);
  /// Pair weights are stored in 16 bits, as a fraction of the kernel's peak slope. Solver sweeps are bound
  /// by the memory that they read.
  static constexpr double weight_levels = 65535;

  /// A list's liquid lies in [begin, solids) and its solids in [solids, end).
  struct List {
    int begin;
    int solids;
    int end;
  };
  struct Block {
    int first;
    int count;
    List candidates;  ///< within the support plus the skin when the lists were built
    List neighbors;   ///< within the support now
    bool is_scaled = false;
  };
  /// The unit of work of a thread.
  struct Batch {
    std::vector<Block> blocks;
    std::vector<std::int32_t> candidates;
    std::vector<std::int32_t> neighbors;
    std::vector<std::uint16_t> weights;  ///< `block_size` for each entry of `neighbors`
    /// The most particles in a block. It follows the instruction set that the lists were built with.
    int block_size = 0;

    [[nodiscard]] std::uint16_t* weights_of(std::ptrdiff_t entry) { return &weights[entry * block_size]; }
    [[nodiscard]] const std::uint16_t* weights_of(std::ptrdiff_t entry) const {
      return &weights[entry * block_size];
    }
  };

  /// The stored weight of a pair is f r^2 / (r^2 + softening^2), and 0 for a particle with itself. In a
  /// section it is times the volume of the listed point.
  Neighbors(Particles& particles, const Domain& domain, Kernel kernel, double softening = 0);

  /// Whether the next `update` will sort the particles. Throws SolverError if a position is not finite.
  [[nodiscard]] bool stale() const;
  /// Makes the lists and weights current. If they are stale, it first removes the liquid that has left the
  /// domain and sorts the rest, which moves particles between ranks and leaves derived fields undefined.
  /// Returns the number removed on all ranks.
  int update();
  /// Rebuilds the lists as they were when the particles were last sorted, from the persistent fields, and
  /// calls `as_listed` while the particles and weights are as they were then. `update` must follow.
  /// Each rank may hold any run of the saved order, the lower ranks the earlier ones.
  void restore(const std::function<void()>& as_listed);
  /// Calls `edit(batch)` for each batch of liquid on all threads. It may zero the weights of pairs, both
  /// ways.
  template <class Edit>
  void edit_weights(const Edit& edit) {
    for_each_batch(liquid_batches_, [&](int i) { edit(batches_[i]); });
  }
  /// Weighs the liquid's pairs of each block that `is_scaled` anew, but for those whose weight is zero.
  void unscale_weights();

  [[nodiscard]] const Particles& particles() const { return particles_; }
  [[nodiscard]] const Halo& halo() const { return halo_; }
  [[nodiscard]] const Kernel& kernel() const { return kernel_; }
  [[nodiscard]] double weight_unit() const {
    return most_point_volume() * kernel_.peak_slope() / weight_levels;
  }
  /// For which the weights leave room. A point that stands for more is no near neighbour of any.
  [[nodiscard]] float most_point_volume() const { return halo_.domain().is_section() ? 2 : 1; }
  [[nodiscard]] const VectorField<std::int32_t>& coordinates() const { return coordinates_; }
  [[nodiscard]] std::span<const Batch> liquid_batches() const { return {batches_.data(), liquid_batches_}; }
  [[nodiscard]] std::span<const Batch> solid_batches() const {
    return std::span(batches_).subspan(liquid_batches_);
  }

 private:
  /// With `restoring`, the ranks keep their regions and the listed positions are left alone.
  int rebuild(bool restoring);
  int sort_particles(bool restoring);
  void weigh();
  void refresh_coordinates();
  void build_lists();
  void cut_blocks(int begin, int end, Batch& batch) const;

  Particles& particles_;
  Halo halo_;
  Kernel kernel_;
  double softening_;
  Declared<VectorField<double>> listed_position_;
  VectorField<std::int32_t> coordinates_;
  std::int64_t listed_revision_ = -1;
  Columns columns_;
  std::vector<SortEntry> entries_;
  std::vector<SortEntry> scratch_;
  std::vector<int> sources_;
  std::vector<Batch> batches_;
  std::size_t liquid_batches_ = 0;
};

/// While it lasts, the weights are as `scale_weights` has left them. A copy of them would take an eighth
/// more memory.
class [[nodiscard]] ScaledWeights {
 public:
  explicit ScaledWeights(Neighbors& neighbors) : neighbors_(neighbors) {}
  ScaledWeights(const ScaledWeights&) = delete;
  ScaledWeights& operator=(const ScaledWeights&) = delete;
  ~ScaledWeights() { neighbors_.unscale_weights(); }

 private:
  Neighbors& neighbors_;
};

}  // namespace isph
