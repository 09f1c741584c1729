#pragma once

#include <algorithm>
#include <vector>

namespace isph {

/// Loops and reductions are cut into chunks of this many items whatever the thread count, which is what
/// makes their rounding repeatable.
inline constexpr int chunk_size = 256;

/// Gives each thread one run of [0, count), as `work(context, begin, end)`.
void share_among_threads(int count, void (*work)(const void* context, int begin, int end),
                         const void* context);

/// Calls `body(i)` for each i in [0, count) on all threads, for few but costly items. A thread keeps the same
/// items from loop to loop, and so their data in its cache. `body` must not throw.
template <class Body>
void for_each_batch(std::size_t count, const Body& body) {
  const auto work = [](const void* context, int begin, int end) {
    for (int i = begin; i < end; ++i) (*static_cast<const Body*>(context))(i);
  };
  share_among_threads(static_cast<int>(count), work, &body);
}

/// Calls `body(begin, end)` for each chunk of [0, count), on all threads. `body` must not throw.
template <class Body>
void parallel_chunks(int count, const Body& body) {
  for_each_batch((count + chunk_size - 1) / chunk_size,
                 [&](int chunk) { body(chunk * chunk_size, std::min(count, (chunk + 1) * chunk_size)); });
}

/// Calls `body(i)` for each i in [0, count), on all threads. `body` must not throw.
template <class Body>
void parallel_for(int count, const Body& body) {
  parallel_chunks(count, [&](int begin, int end) {
    for (int i = begin; i < end; ++i) body(i);
  });
}

/// Everything that `produce(i, found)` appends to `found` for i in [0, count), in that order.
template <class T, class Produce>
std::vector<T> parallel_collect(int count, const Produce& produce) {
  std::vector<std::vector<T>> parts((count + chunk_size - 1) / chunk_size);
  parallel_for(count, [&](int i) { produce(i, parts[i / chunk_size]); });
  std::vector<std::size_t> starts{0};
  for (const std::vector<T>& part : parts) starts.push_back(starts.back() + part.size());
  std::vector<T> all(starts.back());
  for_each_batch(parts.size(),
                 [&](int i) { std::copy(parts[i].begin(), parts[i].end(), all.begin() + starts[i]); });
  return all;
}

/// Folds `partial(begin, end)` over the chunks of [0, count) in order, with the same bits for any thread
/// count.
template <class T, class Partial, class Combine>
T reduce_chunks(int count, T total, const Partial& partial, const Combine& combine) {
  std::vector<T> partials((count + chunk_size - 1) / chunk_size, total);
  parallel_chunks(count, [&](int begin, int end) { partials[begin / chunk_size] = partial(begin, end); });
  for (const T& value : partials) total = combine(total, value);
  return total;
}

/// The sum of `term(i)` over [0, count).
template <class T, class Term>
T parallel_sum(int count, const T& zero, const Term& term) {
  const auto partial = [&](int begin, int end) {
    T sum = zero;
    for (int i = begin; i < end; ++i) sum += term(i);
    return sum;
  };
  return reduce_chunks(count, zero, partial, [](const T& a, const T& b) -> T { return a + b; });
}

/// The largest of 0 and `term(i)` over [0, count); NaN if any term is.
template <class Term>
double parallel_max(int count, const Term& term) {
  const auto larger = [](double a, double b) { return a >= b || a != a ? a : b; };
  const auto partial = [&](int begin, int end) {
    double largest = 0;
    for (int i = begin; i < end; ++i) largest = larger(largest, term(i));
    return largest;
  };
  return reduce_chunks(count, 0.0, partial, larger);
}

}  // namespace isph
