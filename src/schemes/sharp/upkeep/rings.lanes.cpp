void measure_unevenness(Scalars& unevenness, const Neighbors& neighbors, const Scalars& values) {
  neighbors.halo().refresh(values);
  for_liquid(neighbors, [&](const Lanes& a) { a.store(unevenness, 2 * a.sum_of_differences(values)); });
}

void measure_intake(Scalars& intake, const Neighbors& neighbors, const Scalars& area, const Scalars& values) {
  neighbors.halo().refresh(values);
  for_liquid(neighbors, [&](const Lanes& a) {
    a.store(intake, 2 * a.sum_over_liquid([&](const Pair& b) {
      return b.weight * (max(b[area] - a[area], 0) * (b[values] - a[values]));
    }));
  });
}
