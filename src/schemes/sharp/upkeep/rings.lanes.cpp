void measure_unevenness(Scalars& unevenness, const Neighbors& neighbors, const Scalars& values) {
  neighbors.halo().refresh(values);
  for_liquid(neighbors, [&](const Lanes& a) { a.store(unevenness, 2 * a.sum_of_differences(values)); });
}
