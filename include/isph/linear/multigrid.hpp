#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "isph/core/particles.hpp"
#include "isph/space/columns.hpp"

namespace isph {

class SharedCells;

/// The smooth part of the inverse of a PoissonMatrix over the liquid. Added to Jacobi, it keeps the number of
/// iterations from growing with the size of the body. Particles are summed into cubic cells, which carry a
/// seven-point Laplacian weighted by how full they are, and that is solved by one multigrid cycle. Only
/// occupied cells are stored. The result is symmetric and has the same bits for any thread count. On
/// several ranks both calls are collective, and the cycle is the same but for rounding.
class Multigrid {
 public:
  /// Takes the matrix's anchors, and regroups the particles if they have been sorted since the last call.
  void update(const Particles& particles, const Scalars& anchor);
  /// Adds the coarse solution for `residual` to `correction`, and on one rank returns its product with
  /// `residual`.
  double add_correction(const Scalars& residual, Scalars& correction);

 private:
  enum class Sharing { none, with_neighbors, everywhere };
  struct Cell {
    Eigen::Vector3i index;
    /// The share of the cell that is liquid.
    float fill;
    /// The cells across the six faces and their couplings, which are 0 where there is none.
    std::array<int, 6> neighbors;
    std::array<float, 6> couplings;
  };
  /// The members of a cell are the particles, or the cells of the finer level, that lie in it.
  struct Level {
    std::vector<Cell> cells;
    std::vector<std::uint64_t> keys;
    std::vector<SortEntry> members;
    std::vector<int> first_member;
    std::vector<int> cell_of_member;
    std::vector<float> anchor, inverse_diagonal, source, solution, residual;
    /// Empty if no other rank contributes to this level.
    std::shared_ptr<SharedCells> shared;

    [[nodiscard]] int size() const { return static_cast<int>(cells.size()); }
    void connect(double width);
    /// Sets `sums` to `share` of the sums of `values` over each cell's members on all ranks.
    void gather_all(std::vector<float>& sums, const float* values, float share = 1) const;
    /// Brings `values` up to date in the cells that other ranks compute.
    void refresh(std::vector<float>& values) const;
    /// Zeroes `values` in those cells, so that a sum over the ranks counts each cell once.
    void keep_own(std::vector<float>& values) const;
    /// The sum of `values` over a cell's members.
    [[nodiscard]] float gather(int cell, const float* values) const;
    void find_residual();
    void relax();
  };

  void regroup(const Particles& particles);
  template <class IndexOf>
  void group(Level& level, int member_count, const IndexOf& index_of, Sharing sharing);
  void cycle(int depth);
  /// Times the particles' volumes, with which the matrix is symmetric.
  const float* weighted(const Scalars& values);

  std::vector<Level> levels_;
  int level_count_ = 0;
  /// Null but in a section.
  const Scalars* weights_ = nullptr;
  std::vector<float> weighted_;
  std::vector<SortEntry> scratch_;
  std::int64_t revision_ = -1;
};

}  // namespace isph
