// A quadric through the markers round each exposed particle, by weighted least squares:
//   z + c0 + c1 x + c2 y + c3 |q|^2 / 2 + c4 (x^2 - y^2) / 2 + c5 x y = 0,
// with q = (x, y, z) from the particle's own marker, z along its normal and x toward the wall. The |q|^2
// makes it exact for any sphere.

/// Added to the diagonal. With too few markers they lean the fit toward a sphere with the present normal.
constexpr double sphere_damping = 1e-4;
constexpr double slope_damping = 1e-2;
constexpr double saddle_damping = 0.05;
/// Two surfaces form a crease where a fit meets markers of this weight in front of it and facing it,
constexpr double crease_weight = 0.5;
/// and its own markers' mean offset is over this. It acts fully from twice that.
constexpr double crease_one_sidedness = 0.2;
/// Of the quadric's gradient on its surface, which is 1 for a good fit.
constexpr double least_squared_steepness = 0.25;
/// Under this squared sine a wall is parallel to the surface.
constexpr double least_squared_tilt = 1e-8;
/// A normal with less than this along x is far from that axis.
constexpr double off_axis = 0.6;

/// A unit vector along the surface: toward the wall, if there is one that is not parallel to it. In a folded
/// section it lies in that.
HWY_INLINE Real3 toward_wall(const Real3& normal, const Real3& wall_normal, bool is_folded) {
  const Real3 downhill = cross(normal, cross(normal, wall_normal));
  const Real3 any = select(abs(normal.x) < (is_folded ? 0 : off_axis), Real3(0, normal.z, -normal.y),
                           Real3(-normal.z, 0, normal.x));
  return normalized(select(dot(downhill, downhill) > least_squared_tilt, downhill, any));
}

void fit_surface(Fit& fit, Pins* pins, const Neighbors& neighbors, const WallFields& walls,
                 const Scalars& exposure, const Markers& markers, const Contacts& contacts,
                 bool obeys_walls) {
  neighbors.halo().refresh(exposure, markers.normal, markers.offset);
  if (pins != nullptr) neighbors.halo().refresh(pins->offset);
  for_liquid(neighbors, [&](const Lanes& a) {
    const Mask exposed = a[exposure] > 0;
    if (pins != nullptr) a.store(pins->next_offset, Real3());
    if (!a.any(exposed)) {
      a.store(fit.protrusion, 0);
      return;
    }
    const Real3 normal = a[markers.normal];
    const Real3 offset = a[markers.offset];
    const Real3 along = toward_wall(normal, a[contacts.normal], a.is_folded());
    const MarkerFrame frame{along, cross(normal, along), normal};

    LeastSquares system(
        {sphere_damping, slope_damping, slope_damping, sphere_damping, saddle_damping, saddle_damping});
    Real opposed;
    a.for_each_liquid_with(exposure, [&](const Pair& b) {
      const Real near =
          where(b.linked(), b.volume * b[exposure] *
                                square(max(1 - b.squared_distance() * (1 / (support * support)), 0)));
      const Real weight = near * facing(normal, b[markers.normal]);
      const Real3 q = b.r + b[markers.offset] - offset;
      system.add(weight, frame.terms_at(q), -dot(q, normal));
      opposed += where(dot(b.r, normal) > 0, near - weight);
    });
    if (a.is_folded()) system.unfold();
    const Real total = system.moment(0);
    const Real one_sidedness = -system.moment(1) / total;
    // Where two surfaces have touched, each one's markers end at a crease that neither fit can see. The most
    // concave curvature opens the neck.
    const Real lopsided = sqrt(square(system.moment(1)) + square(system.moment(2))) / total;
    const Real crease = smoothstep(opposed / crease_weight) * smoothstep(lopsided / crease_one_sidedness - 1);
    system.factorize();
    Row c = system.solve();
    if (a.any(exposed & (a[walls.distance] < support))) {
      const Real weight = contact_weight(total, one_sidedness, a[walls.distance]);
      const Leverage held = find_leverage(a, contacts, frame, c, system, weight);
      ContactRow row = wall_row(a, contacts, frame, c, a[contacts.advancing_cosine], held.lever);
      if (pins != nullptr)
        row = pinned_row(a, *pins, contacts, markers, exposure, frame, c, row, held, (weight > 0) & exposed);
      if (obeys_walls) add_contact_row(c, system, row, weight);
    }

    const Real steepness =
        sqrt(max(1 + c[1] * c[1] + c[2] * c[2] - 2 * c[0] * c[3], least_squared_steepness));
    const Real curvature = clamp(2 * c[3] / steepness, -most_curvature, most_curvature);
    a.store(fit.normal, normalized(normal + c[1] * along + c[2] * frame.across));
    a.store(fit.total_curvature, lerp(curvature, -most_curvature, crease));
    a.store(fit.protrusion, where(exposed, clamp(c[0] / steepness, -layer_depth, layer_depth)));
  });
}
