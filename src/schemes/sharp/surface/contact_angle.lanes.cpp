// A marker stands at the height H above its wall's tangent plane, and its normal makes the angle phi with the
// wall's. A circular meridian through it meets the wall at theta if the coefficients of its fit obey
//   c1 + (c3 + c4) H / sin((theta + phi) / 2) = 2 sin((theta - phi) / 2).
// That is exact for a spherical cap at any angle, so nothing is calibrated.
//
// On a convex wall, theta is from a plane that turns as the line moves, and the row itself moves the line.
// That is solved for at once, so on a sharp edge the row just makes the fit pass through the edge.

/// The mean offset of a fit's markers that disorder alone can cause. Beyond it the contact angle acts.
constexpr double least_one_sidedness = 0.1;
/// The most that the contact angle may bend a fit, as twice the sine of half the turn. Young's pull is at
/// most twice the tension, and a lower bound would let the thin edge of an impact run too far.
constexpr double most_contact_turn = 2;
/// Where both angles are near 0 or near 180 degrees, the chord would have no end.
constexpr double least_chord_sine = 0.05;
constexpr double longest_chord = 8;
/// A row that hardly moves its fit asks for no more than a gap over this length.
constexpr double least_lever = 0.3;

/// The chord from the marker to the line, and what the free fit lacks of the row, in radians.
struct ContactRow {
  Real chord;
  Real residual;
};

/// For the angle whose cosine is `wanted`.
HWY_INLINE ContactRow angle_row(const Lanes& a, const Contacts& contacts, const MarkerFrame& frame,
                                const Row& c, Real wanted) {
  const Real cosine = clamp(dot(frame.normal, a[contacts.normal]), -1, 1);
  const Real height = a[contacts.height];
  const Real sin_half = sqrt((1 - cosine) / 2), cos_half = sqrt((1 + cosine) / 2);
  const Real sin_half_wanted = sqrt((1 - wanted) / 2), cos_half_wanted = sqrt((1 + wanted) / 2);
  const Real chord = height / max(sin_half_wanted * cos_half + cos_half_wanted * sin_half,
                                  max(least_chord_sine, abs(height) / longest_chord));
  const Real turn = 2 * (sin_half_wanted * cos_half - cos_half_wanted * sin_half);
  return {chord, clamp(turn - c[1] - chord * (c[3] + c[4]), -most_contact_turn, most_contact_turn)};
}

/// The chord to where the surface meets the wall as it is, and how far the fit sinks there for each radian of
/// the row's residual.
struct Leverage {
  Real chord;
  Real lever;
};

HWY_INLINE Leverage find_leverage(const Lanes& a, const Contacts& contacts, const MarkerFrame& frame,
                                  const Row& c, const LeastSquares& system, Real weight) {
  const Real chord =
      angle_row(a, contacts, frame, c, clamp(dot(frame.normal, a[contacts.normal]), -1, 1)).chord;
  const Row row(0, 1, 0, chord, chord, 0);
  const Row response = system.solve(row);
  const Real lever =
      weight * inner(frame.terms_at(chord * frame.along), response) / (1 + weight * inner(row, response));
  return {chord, max(lever, least_lever)};
}

/// `angle_row`, for a wall that may be convex.
HWY_INLINE ContactRow wall_row(const Lanes& a, const Contacts& contacts, const MarkerFrame& frame,
                               const Row& c, Real wanted, Real lever) {
  const ContactRow row = angle_row(a, contacts, frame, c, wanted);
  const Real turning =
      a[contacts.curvature] / max(norm(cross(frame.normal, a[contacts.normal])), least_wedge_sine);
  const Real residual = (row.residual - turning * frame.height(c, a[contacts.foot])) / (1 + turning * lever);
  return {row.chord, clamp(residual, -most_contact_turn, most_contact_turn)};
}

/// The row counts for as much as the markers are one-sided, so it acts at the contact line and leaves a film
/// alone. `total` is the markers' weight.
HWY_INLINE Real contact_weight(Real total, Real one_sidedness, Real wall_distance) {
  return total * square(max(one_sidedness - least_one_sidedness, 0)) * smoothstep(support - wall_distance);
}

/// Changes the free fit `c` to the one that has this row too.
HWY_INLINE void add_contact_row(Row& c, const LeastSquares& system, const ContactRow& contact, Real weight) {
  const Row row(0, 1, 0, contact.chord, contact.chord, 0);
  const Row response = system.solve(row);
  const Real strength = weight * contact.residual / (1 + weight * inner(row, response));
  for (int i = 0; i < terms; ++i) c[i] += strength * response[i];
}
