// The contact row of a marker that holds a pin:
//   residual = clamp(-the pin's height above the free fit / lever, receding, advancing).
// Within that range the fit passes through the pin.

/// A pin that is this far off its particle's meridian or off the wall is set anew.
constexpr double pin_reach = 1.5;
/// Newton's method places a pin that slips, with slopes over one in so many spacings.
constexpr int placing_rounds = 3;
constexpr double slope_divisions = 10;

/// The point of the wall's tangent plane that stands `gap` above the fit, as an offset from the marker.
HWY_INLINE Real3 point_on_wall(const Lanes& a, const Contacts& contacts, const MarkerFrame& frame,
                               const Row& c, Real gap) {
  const Real3 up = a[contacts.normal];
  const Real cosine = dot(frame.normal, up);
  const Real3 outward = normalized(frame.normal - cosine * up);
  const Real sine = max(dot(frame.normal, outward), least_wedge_sine);
  const Real height = a[contacts.height];
  Real3 point = (height * cosine / sine) * outward - height * up;
  for (int round = 0; round < placing_rounds; ++round) {
    const Real here = frame.height(c, point);
    const Real further = frame.height(c, point + (1 / slope_divisions) * outward);
    const Real slope = max((further - here) * slope_divisions, least_wedge_sine);
    point += clamp((gap - here) / slope, -1, 1) * outward;
  }
  return point;
}

/// The mean height of the neighbours' pins above the fit, which a particle takes as it joins the line.
HWY_INLINE Real mean_pin_height(const Lanes& a, const Pins& pins, const Contacts& contacts,
                                const Markers& markers, const Scalars& exposure, const MarkerFrame& frame,
                                const Row& c) {
  const Real3 offset = a[markers.offset];
  Real sum, total;
  a.for_each_liquid_with(exposure, [&](const Pair& b) {
    const Real3 other = b.r + b[pins.offset] - offset;
    const Mask same_wall = abs(dot(other, a[contacts.normal]) + a[contacts.height]) < pin_reach;
    const Real weight =
        where(same_wall & (norm(b[pins.offset]) > 0), b.f * facing(frame.normal, b[markers.normal]));
    sum += weight * frame.height(c, other);
    total += weight;
  });
  return sum / max(total, tiny);
}

HWY_INLINE ContactRow pinned_row(const Lanes& a, Pins& pins, const Contacts& contacts, const Markers& markers,
                                 const Scalars& exposure, const MarkerFrame& frame, const Row& c,
                                 const ContactRow& advancing, const Leverage& held, Mask at_line) {
  const ContactRow receding = wall_row(a, contacts, frame, c, a[contacts.receding_cosine], held.lever);
  const Real3 offset = a[markers.offset];
  const Real3 pin = a[pins.offset] - offset;
  const Real off_wall = dot(pin, a[contacts.normal]) + a[contacts.height];
  const Mask holds =
      (norm(a[pins.offset]) > 0) & (abs(dot(pin, frame.across)) < pin_reach) & (abs(off_wall) < pin_reach);
  Real gap = frame.height(c, pin);
  if (a.any(at_line & !holds))
    gap = select(holds, gap, mean_pin_height(a, pins, contacts, markers, exposure, frame, c));

  const Real residual = clamp(-gap / held.lever, receding.residual, advancing.residual);
  const Mask stays = holds & (residual > receding.residual) & (residual < advancing.residual);
  const Real3 slipped = offset + point_on_wall(a, contacts, frame, c, -residual * held.lever);
  a.store(pins.next_offset, where(at_line, select(stays, a[pins.offset], slipped)));
  const Real share = (residual - receding.residual) / max(advancing.residual - receding.residual, tiny);
  const Real limit_chord = select(share < 0.5, receding.chord, advancing.chord);
  return {lerp(held.chord, limit_chord, min(abs(2 * share - 1), 1)), residual};
}
