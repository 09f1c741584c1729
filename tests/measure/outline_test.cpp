#include "measure/synthetic.hpp"
#include "support/catch.hpp"

namespace isph {
namespace {

/// The surface r = radius + ripple cos(2 pi s / length) round an axis through the origin, for |s| < length
/// / 2.
void add_wavy_thread(Synthetic& liquid, const Vec3& axis, double length, double radius, double ripple) {
  const Vec3 first = axis.unitOrthogonal();
  const Vec3 second = axis.cross(first);
  const double wave = 2 * pi / length;
  for (int ring = 0; ring < length; ++ring) {
    const double s = ring + 0.5 - length / 2;
    const double r = radius + ripple * std::cos(wave * s);
    const int count = static_cast<int>(2 * pi * (r - 0.5));
    for (int k = 0; k < count; ++k) {
      const double turn = 2 * pi * (k + ring / std::numbers::phi) / count;
      const Vec3 out = std::cos(turn) * first + std::sin(turn) * second;
      liquid.add_outer(s * axis + r * out, (out + ripple * wave * std::sin(wave * s) * axis).normalized());
    }
  }
  liquid.for_lattice(Vec3::Zero(), length, [&](const Vec3& point) {
    const double s = point.dot(axis);
    if (std::abs(s) < length / 2 && (point - s * axis).norm() < radius + ripple * std::cos(wave * s) - 1.1)
      liquid.add(point);
  });
}

}  // namespace

TEST_CASE("an ellipsoid has its extents and its radius, whole or beside mirrors or across a period") {
  const Vec3 radii(9, 9, 12);
  for (const std::string kind : {"whole", "mirrored", "periodic"}) {
    INFO(kind);
    Synthetic liquid;
    Domain& domain = liquid.model.domain;
    if (kind == "mirrored") {
      domain.mirror = {true, false, true};
      domain.min.x() = domain.min.z() = 0;
    } else if (kind == "periodic") {
      domain.periodic[0] = true;
      domain.min.x() = -3;
      domain.max.x() = 27;
    }
    liquid.add_ellipsoid({0, 2, 0}, radii);
    const Measurements found = liquid.measured();
    for (int axis = 0; axis < 3; ++axis) {
      const char name = "xyz"[axis];
      CHECK_THAT(number(found, std::string("extent_") + name), WithinAbs(2 * radii[axis], 0.12));
    }
    CHECK_THAT(number(found, "min_x"), WithinAbs(-9, 0.08));
    CHECK_THAT(number(found, "max_y"), WithinAbs(11, 0.08));
    CHECK_THAT(number(found, "widest_radius"), WithinAbs(9, 0.08));
    CHECK(std::isnan(number(found, "neck_radius")));
  }
}

TEST_CASE("a cap reaches to its wall and its contact line, and is widest about the wall's normal") {
  for (const double angle : {45.0, 130.0}) {
    INFO(angle);
    const double widest = 14 * std::sin(to_radians(std::min(angle, 90.0)));
    Synthetic level;
    level.add_cap(14, angle);
    const Measurements found = level.measured();
    CHECK_THAT(number(found, "min_z"), WithinAbs(0, 0.02));
    CHECK_THAT(number(found, "max_z"), WithinAbs(14 * (1 - std::cos(to_radians(angle))), 0.08));
    CHECK_THAT(number(found, "extent_x"), WithinAbs(2 * widest, 0.2));

    Synthetic tilted;
    tilted.add_cap(14, angle, Vec3(1, -2, 0.5).normalized());
    CHECK_THAT(number(tilted.measured(), "widest_radius"), WithinAbs(widest, 0.15));
  }
}

TEST_CASE("a neck is found along any axis, at a mirror plane and at the face of a period") {
  for (const std::string kind : {"aslant", "mirrored", "periodic"}) {
    INFO(kind);
    Synthetic liquid;
    Domain& domain = liquid.model.domain;
    domain.mirror[0] = kind == "mirrored";
    domain.periodic[0] = kind == "periodic";
    if (kind != "aslant") domain.min.x() = domain.mirror[0] ? 0 : -20;
    if (domain.periodic[0]) domain.max.x() = 20;
    add_wavy_thread(liquid, kind == "aslant" ? Vec3(1, 2, -1).normalized() : Vec3::UnitX(), 40, 6,
                    domain.periodic[0] ? 2 : -2);
    const Measurements found = liquid.measured();
    CHECK_THAT(number(found, "neck_radius"), WithinAbs(4, 0.08));
    CHECK(std::isnan(number(found, "extent_x")) == domain.periodic[0]);
  }
}

TEST_CASE("a probe's line reads where it last leaves the liquid, also in a mirror image") {
  Synthetic liquid;
  liquid.model.domain.mirror[0] = true;
  liquid.model.domain.min.x() = 0;
  liquid.add_ball({0, 0, 0}, 10);
  liquid.add_ball({0, 0, 25}, 6, 1);
  liquid.model.probes = {{"both", {0, 0, -20}, Vec3(0, 0, 40)},
                         {"image", {0, 0, 0}, Vec3(-12, 5, -9)},
                         {"chord", {6, 0, 0}, Vec3(6, 0, 15)},
                         {"inside", {0, 0, -20}, Vec3(0, 0, 5)},
                         {"past", {12, 0, -20}, Vec3(12, 0, 20)}};
  const Measurements found = liquid.measured();
  CHECK_THAT(number(found, "both.level"), WithinAbs(51, 0.05));
  CHECK_THAT(number(found, "image.level"), WithinAbs(10, 0.05));
  CHECK_THAT(number(found, "chord.level"), WithinAbs(8, 0.05));
  CHECK(std::isnan(number(found, "inside.level")));
  CHECK(std::isnan(number(found, "past.level")));
}

}  // namespace isph
