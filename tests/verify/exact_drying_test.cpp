#include "verify/exact_drying.hpp"

#include "support/catch.hpp"

// The pinned values come from independent solutions with SciPy's Bessel functions and integrators.

namespace isph {

TEST_CASE("the exact solutions for heat") {
  CHECK_THAT(exact::ball_cooling(0.1, HUGE_VAL), WithinRel(0.229521262, 1e-7));
  CHECK_THAT(exact::ball_cooling(0.1, 2), WithinRel(0.635160749, 1e-7));
  CHECK_THAT(exact::neutral_marangoni(2.5), WithinRel(84.4353843, 1e-7));
}

TEST_CASE("the exact solutions for evaporation") {
  CHECK_THAT(exact::cap_evaporation(pi / 2), WithinRel(2, 1e-5));
  CHECK_THAT(exact::cap_evaporation(to_radians(20)), WithinRel(1.35482889, 1e-5));
  CHECK_THAT(exact::cap_evaporation(to_radians(150)), WithinRel(5.38119785, 1e-4));
  CHECK_THAT(exact::pinned_lifetime(pi / 3), WithinRel(0.22445999, 1e-5));
  CHECK_THAT(exact::receding_lifetime(pi / 3), WithinRel(0.29721064, 1e-5));
  CHECK_THAT(exact::shielded_share(2.000001), WithinRel(std::log(2), 1e-4));
  CHECK_THAT(exact::ring_share(0.5, 1), WithinRel(0.30003592, 1e-7));
  CHECK_THAT(exact::ring_share(0, 0.5), WithinRel(0.75 * 0.75, 1e-12));
}

TEST_CASE("the exact solutions for a yield stress") {
  const exact::YieldFilm film = exact::yield_film({5, 1, 0.5}, 2e-3, 10);
  CHECK_THAT(film.plug_speed, WithinRel(1.0 / 120, 1e-5));
  CHECK_THAT(film.mean_speed * 2e-3, WithinRel(1.45833333e-5, 1e-5));
  CHECK_THAT(exact::slumped_height(1e-3, 2.5e-4), WithinRel(0.00908560296, 1e-7));
}

TEST_CASE("the exact solutions for surfactant") {
  const exact::Oscillation wave = exact::coated_wave({1000, 1e-3, 0.01, 0.2}, 1e-3);
  CHECK_THAT(wave.frequency, WithinRel(1526.41730, 1e-7));
  CHECK_THAT(wave.decay, WithinRel(198.821732, 1e-7));
  const exact::Oscillation drop = exact::coated_drop({1000, 2e-3, 0.01, 0.2}, 1e-3);
  CHECK_THAT(drop.frequency, WithinRel(279.678987, 1e-7));
  CHECK_THAT(drop.decay, WithinRel(10.6969135, 1e-7));
}

}  // namespace isph
