void spread_labels(Scalars& spread, const Scalars& labels, const Neighbors& neighbors,
                   const Surface& surface) {
  const Scalars& exposure = surface.sums.exposure;
  neighbors.halo().refresh(labels, exposure, surface.fit.normal);
  for_liquid(neighbors, [&](const Lanes& a) {
    Real label, most;
    if (a.any(a[surface.band.depth] < support)) {
      const Real3 normal = a[surface.band.normal];
      a.for_each_liquid_with(exposure, [&](const Pair& b) {
        const Real weight = where(b[labels] > 0, band_weight(b, exposure, surface.fit, normal));
        label = select(weight > most, b[labels], label);
        most = max(most, weight);
      });
    }
    a.store(spread, select((a[exposure] > 0) & (a[labels] > 0), a[labels], label));
  });
}
