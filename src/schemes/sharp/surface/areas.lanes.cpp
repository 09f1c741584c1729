// The area that a marker stands for, for each unit of its particle's volume, is its exposure over the
// markers' density round it.

/// Short of the support, since two markers may be nearer than their particles.
constexpr double area_reach = support - layer_depth;
/// The integral of the weight over a plane, and over any sphere too, since its argument is the chord.
constexpr double area_of_weight = pi * area_reach * area_reach / 4;
/// A lone marker that is barely exposed must not stand for a whole disc.
constexpr double least_marker_density = 0.5;

void measure_areas(Scalars& area, const Neighbors& neighbors, const Scalars& exposure,
                   const Markers& markers) {
  neighbors.halo().refresh(exposure, markers.normal, markers.offset);
  for_liquid(neighbors, [&](const Lanes& a) {
    const Mask exposed = a[exposure] > 0;
    Real density;
    if (a.any(exposed)) {
      a.for_each_liquid_with(exposure, [&](const Pair& b) {
        const Real3 chord = b.r + b[markers.offset] - a[markers.offset];
        const Real near = max(1 - dot(chord, chord) * (1 / (area_reach * area_reach)), 0);
        const Real weight = b.volume * b[exposure] * facing(a[markers.normal], b[markers.normal]);
        density += where(b.linked(), weight * near * square(near));
      });
    }
    a.store(area, where(exposed, area_of_weight * a[exposure] / max(density, least_marker_density)));
  });
}
