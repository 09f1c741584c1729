#include "benchmark/limits.hpp"

#include <omp.h>

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "benchmark/limits.cpp"
#include <hwy/foreach_target.h>

#include "isph/space/pair_loop.hpp"

HWY_BEFORE_NAMESPACE();
namespace isph::HWY_NAMESPACE {
namespace {

/// Subtract and convert three offsets, widen and convert a weight, weight the offsets, and add six sums.
constexpr int instructions_per_pair = 6 + 2 + 3 + 6;

template <class Work>
double least_seconds(const Work& work) {
  double least = HUGE_VAL;
  for (int repeat = 0; repeat < 30; ++repeat) {
    const double start = omp_get_wtime();
    work();
    least = std::min(least, omp_get_wtime() - start);
  }
  return least;
}

HWY_NOINLINE void read_through(const std::vector<float>& memory, Scalars& sink) {
  Real3 first, second;
  for (std::size_t i = 0; i + 6 * lanes <= memory.size(); i += 6 * lanes) {
    const auto at = [&](int part) HWY_ATTR { return Real(hn::LoadU(FloatTag(), &memory[i + part * lanes])); };
    first += Real3(at(0), at(1), at(2));
    second += Real3(at(3), at(4), at(5));
  }
  hn::StoreU(dot(first, second).raw, FloatTag(), sink.data());
}

/// Vectors of three chains of each kind: enough to hide their latency, and few enough for the registers.
constexpr int chain_vectors = lanes < 16 ? 2 : 4;

/// Independent chains, half of multiply-adds and half of additions, as in a pair loop.
HWY_NOINLINE void spin(int rounds, Scalars& sink) {
  const auto seed = [&](int i) HWY_ATTR { return Real3(sink[i], sink[i + 1], sink[i + 2]); };
  // NOLINTNEXTLINE(modernize-avoid-c-arrays): the constructor of std::array lacks the target attribute
  Real3 products[chain_vectors], sums[chain_vectors];
  for (int i = 0; i < chain_vectors; ++i) {
    products[i] = seed(6 * i);
    sums[i] = seed(6 * i + 3);
  }
  const Real factor = sink[6 * chain_vectors];
  const Real3 step(factor, factor, factor);
  for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 4
    for (int i = 0; i < chain_vectors; ++i) {
      products[i] = factor * products[i] + step;
      sums[i] += step;
    }
  }
  Real total;
  for (int i = 0; i < chain_vectors; ++i) total += dot(products[i], sums[i]);
  hn::StoreU(total.raw, FloatTag(), sink.data());
}

}  // namespace

void measure_loop_rates(LoopRates& rates) {
  const Neighbors& neighbors = rates.neighbors;
  double entries = 0;
  double pairs = 0;
  for (const Neighbors::Batch& batch : neighbors.liquid_batches()) {
    for (const Neighbors::Block& block : batch.blocks) {
      entries += block.neighbors.end - block.neighbors.begin;
      for (int entry = block.neighbors.begin; entry < block.neighbors.end; ++entry) {
        const std::uint16_t* weights = batch.weights_of(entry);
        pairs += static_cast<double>(
            std::count_if(weights, weights + block.count, [](int level) { return level > 0; }));
      }
    }
  }
  rates.useful_lanes = pairs / (entries * block_size);

  Scalars values, product;
  values.resize(neighbors.particles().total_count());
  product.resize(neighbors.particles().total_count());
  const double bytes = entries * (sizeof(std::int32_t) + block_size * sizeof(std::uint16_t));
  rates.sweep_bytes =
      bytes / least_seconds([&] {
        for_liquid(neighbors, [&](const Lanes& a) { a.store(product, a.sum_of_differences(values)); });
      });
  const std::vector<float> memory(static_cast<std::size_t>(bytes) / sizeof(float), 1);
  rates.stream_bytes = bytes / least_seconds([&] { read_through(memory, product); });

  const double pair_seconds = least_seconds([&] {
    for_liquid(neighbors, [&](const Lanes& a) {
      const Symmetric3 moment = a.sum_over_liquid([&](const Pair& b) { return outer(b.weight, b.offset); });
      a.store(product, determinant(moment));
    });
  });
  rates.pair_instructions = entries * block_size / lanes * instructions_per_pair / pair_seconds;
  constexpr int rounds = 100000;
  rates.peak_instructions = 6.0 * chain_vectors * rounds / least_seconds([&] { spin(rounds, values); });
}

}  // namespace isph::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace isph {
ISPH_DISPATCH(measure_loop_rates);
}  // namespace isph
#endif
