/// The weight (1 - chord^2 / reach^2)^3 of `measure_areas` has this second moment over a plane.
constexpr double chord_moment = area_of_weight * area_reach * area_reach / 5;
/// It keeps a gradient finite where the markers lie on a line, as a share of the moment in a plane.
constexpr double least_surface_moment = 0.02;

void survey_volume(Neighborhood& found, const Neighbors& neighbors, const Support& sums,
                   const Scalars& values) {
  neighbors.halo().refresh(values);
  for_liquid(neighbors, [&](const Lanes& a) {
    const Real own = a[values];
    Real least = own, greatest = own;
    const Real3 rise = a.sum_over_liquid([&](const Pair& b) {
      const Real other = select(b.f > 0, b[values], own);
      least = min(least, other);
      greatest = max(greatest, other);
      return b.weight * (other - own) * b.offset;
    });
    a.store(found.gradient, guarded_inverse(second_moment(a, sums), least_jacobian_moment) * rise);
    a.store(found.least, least);
    a.store(found.greatest, greatest);
  });
}

/// Calls `visit(pair, chord, weight)` for the markers near those of `a`. The weights add up to
/// `area_of_weight`.
template <class Visit>
HWY_INLINE void for_each_marker(const Lanes& a, const Surface& surface, const Scalars& area,
                                const Visit& visit) {
  const Markers& markers = surface.markers;
  const Mask has_marker = a[area] > 0;
  const Real3 offset = select(has_marker, a[markers.offset], a[surface.band.depth] * a[surface.band.normal]);
  const Real3 normal = select(has_marker, a[markers.normal], a[surface.band.normal]);
  a.for_each_liquid_with(area, [&](const Pair& b) {
    const Real3 chord = b.r + b[markers.offset] - offset;
    const Real near = max(1 - dot(chord, chord) * (1 / (area_reach * area_reach)), 0);
    visit(b, chord,
          where(b.linked(), b.volume * b[area] * facing(normal, b[markers.normal]) * near * square(near)));
  });
}

/// The sums of a least-squares plane over the markers round one.
struct PlaneFit {
  HWY_INLINE explicit PlaneFit(const Real3& own_normal) : normal(own_normal), total(tiny) {}

  /// Returns the weight times the part of the offset that lies along the surface.
  HWY_INLINE Real3 add(Real weight, const Real3& offset) {
    const Real3 along = offset - dot(offset, normal) * normal;
    total += weight;
    middle += weight * along;
    moment += outer(weight, along);
    return weight * along;
  }

  [[nodiscard]] HWY_INLINE Real3 centroid(const Lanes& a) const { return a.unfolded(middle) / total; }

  /// It turns the sum of weight x value x the offset from the centroid into a gradient.
  [[nodiscard]] HWY_INLINE Symmetric3 inverse_moment(const Lanes& a) const {
    const Symmetric3 spread = a.unfolded(moment) + outer(-total, centroid(a)) + outer(chord_moment, normal);
    return (2 / chord_moment) * guarded_inverse((2 / chord_moment) * spread, least_surface_moment);
  }

  Real3 normal;
  Real total;
  Real3 middle;
  Symmetric3 moment;
};

void survey_surface(Neighborhood& found, const Neighbors& neighbors, const Surface& surface,
                    const Scalars& area, const Scalars& values) {
  neighbors.halo().refresh(area, values);
  for_liquid(neighbors, [&](const Lanes& a) {
    const Real own = a[values];
    Real least = own, greatest = own;
    Real3 gradient;
    if (a.any(a[surface.band.nearness] > 0)) {
      PlaneFit fit(a[surface.band.normal]);
      Real sum;
      Real3 rise;
      for_each_marker(a, surface, area, [&](const Pair& b, const Real3& chord, Real weight) {
        const Real change = where(weight > 0, b[values] - own);
        least = min(least, own + change);
        greatest = max(greatest, own + change);
        sum += weight * change;
        rise += change * fit.add(weight, chord);
      });
      gradient = fit.inverse_moment(a) * (a.unfolded(rise) - sum * fit.centroid(a));
    }
    a.store(found.gradient, where(a[surface.band.nearness] > 0, gradient));
    a.store(found.least, least);
    a.store(found.greatest, greatest);
  });
}

void measure_stretching(Scalars& stretching, const Neighbors& neighbors, const Surface& surface,
                        const Scalars& area, const Vectors& velocity) {
  neighbors.halo().refresh(area, velocity);
  for_liquid(neighbors, [&](const Lanes& a) {
    Real divergence;
    if (a.any(a[area] > 0)) {
      PlaneFit fit(a[surface.band.normal]);
      Real3 sum;
      Matrix3 rise;
      for_each_marker(a, surface, area, [&](const Pair& b, const Real3& /*chord*/, Real weight) {
        const Real3 change = b[velocity] - a[velocity];
        const Real3 arm = fit.add(weight, b.r);
        sum += weight * change;
        rise += Matrix3(change.x * arm, change.y * arm, change.z * arm);
      });
      const Symmetric3 inverse = fit.inverse_moment(a);
      divergence = trace(a.unfolded(rise) * inverse) - dot(a.unfolded(sum), inverse * fit.centroid(a));
    }
    a.store(stretching, where(a[area] > 0, divergence));
  });
}

void measure_surface_outflow(Scalars& outflow, Scalars* diagonal, const Neighbors& neighbors,
                             const Surface& surface, const Scalars& area, const Scalars& diffusivity,
                             const Scalars& values) {
  neighbors.halo().refresh(values);
  for_liquid(neighbors, [&](const Lanes& a) {
    Real sum, total;
    if (a.any(a[area] > 0)) {
      for_each_marker(a, surface, area, [&](const Pair& b, const Real3& /*chord*/, Real weight) {
        const Real conductance = weight * (a[diffusivity] + b[diffusivity]);
        sum += conductance * (a[values] - b[values]);
        total += conductance;
      });
    }
    const Real scale = (2 / chord_moment) * a[area];
    a.store(outflow, scale * sum);
    if (diagonal != nullptr) a.store(*diagonal, scale * total);
  });
}

void average_nearby(Scalars& mean, const Neighbors& neighbors, const Scalars& amounts,
                    const Scalars& weights) {
  neighbors.halo().refresh(amounts, weights);
  for_liquid(neighbors, [&](const Lanes& a) {
    Real sum, total;
    a.for_each_liquid_with(weights, [&](const Pair& b) {
      const Real kernel = where(b.linked(), b.w());
      sum += kernel * b[amounts];
      total += kernel * b[weights];
    });
    a.store(mean, select(total > 0, sum / max(total, tiny), a[mean]));
  });
}

void average_markers(Scalars& mean, const Neighbors& neighbors, const Surface& surface, const Scalars& area,
                     const Scalars& values) {
  neighbors.halo().refresh(area, values);
  for_liquid(neighbors, [&](const Lanes& a) {
    Real sum, total;
    if (a.any(a[surface.band.nearness] > 0)) {
      for_each_marker(a, surface, area, [&](const Pair& b, const Real3& /*chord*/, Real weight) {
        sum += weight * b[values];
        total += weight;
      });
    }
    a.store(mean, select(total > tiny, sum / max(total, tiny), a[values]));
  });
}
