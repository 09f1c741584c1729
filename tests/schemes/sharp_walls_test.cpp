#include <numeric>

#include "isph/core/kernel.hpp"
#include "schemes/bench.hpp"
#include "schemes/sharp/walls/kernel_integrals.hpp"
#include "schemes/sharp/walls/wall_table.hpp"
#include "support/catch.hpp"

using namespace isph;

namespace {

/// The integrals of -f r and of W over the offsets r that are `inside`.
template <class Inside>
Eigen::Vector4d integrate_kernel(const Inside& inside) {
  constexpr double step = 0.1;
  const Kernel kernel{3};
  Eigen::Vector4d sum = Eigen::Vector4d::Zero();
  for (const Vec3& site :
       lattice_points(30, [&](const Vec3& x) { return x.norm() < 30 && inside(step * x); })) {
    const Vec3 r = step * site;
    sum.head<3>() -= kernel.slope(r.norm()) * r;
    sum.w() += kernel.value(r.norm());
  }
  return sum * step * step * step;
}

}  // namespace

TEST_CASE("a wall completes the sums of the lattice beside it") {
  const auto& integrals = sharp::KernelIntegrals::instance();
  for (const double height : {0.5, 1.5}) {
    double mass = 0;
    double flux = 0;
    for (const Vec3& site : lattice_points(4, [](const Vec3& x) { return x.z() < 0; })) {
      const Vec3 r = site - Vec3(0.5, 0.5, height);
      mass += Kernel{3}.value(r.norm());
      flux -= Kernel{3}.slope(r.norm()) * r.z();
    }
    CHECK_THAT(integrals.beyond_plane(height).mass, WithinAbs(mass, 1e-3));
    CHECK_THAT(integrals.beyond_plane(height).flux, WithinAbs(flux, 3e-3));
  }
}

TEST_CASE("the two faces of a wedge add up to its integrals") {
  const auto& integrals = sharp::KernelIntegrals::instance();
  const double angle = to_radians(GENERATE(30, 90, 150));
  constexpr double depth = 0.6;
  constexpr double height = 0.9;
  const Vec3 normal(std::sin(angle), 0, std::cos(angle));
  const Eigen::Vector4d exact =
      integrate_kernel([&](const Vec3& r) { return r.dot(normal) > depth || r.z() < -height; });
  const auto free = integrals.edge_shares(depth, (height + depth * normal.z()) / normal.x());
  const auto wetted = integrals.edge_shares(height, (depth + height * normal.z()) / normal.x());
  CHECK_THAT(free.mass * integrals.continuum_mass(depth) + wetted.mass * integrals.continuum_mass(height),
             WithinAbs(exact.w(), 2e-3));
  const Vec3 flux = wetted.flux * integrals.continuum_flux(height) * Vec3::UnitZ() -
                    free.flux * integrals.continuum_flux(depth) * normal;
  CHECK((flux - exact.head<3>()).norm() < 3e-3);
}

TEST_CASE("the wall field holds the kernel's integral over faces, edges, corners and seams") {
  const auto& integrals = sharp::KernelIntegrals::instance();
  const ShapePtr block = make_box(Vec3(-20, -20, -20), Vec3(0, 20, 0));
  const std::vector<std::pair<std::vector<ShapePtr>, double>> solids_and_tolerances{
      {{rotated(make_box(Vec3::Constant(-20), Vec3(20, 20, 0)), Vec3(1, 1, 0), 0.2, Vec3::Zero())}, 1.5e-3},
      {{block, make_box(Vec3(0, -20, -20), Vec3(20, 20, 0))}, 1.5e-3},
      {{make_sphere(Vec3(0, 0, -8), 8)}, 0.01},
      {{block}, 0.01},
      {{make_plane(Vec3::Zero(), Vec3::UnitZ()), make_plane(Vec3(-0.5, 0, 0), Vec3::UnitX())}, 0.01}};
  const Vec3 point(0.3, 0.4, 0.7);
  for (const auto& solid : solids_and_tolerances) {
    std::vector<Wall> walls;
    for (const ShapePtr& shape : solid.first) walls.push_back({"wall", shape});
    std::vector<int> members(walls.size());
    std::iota(members.begin(), members.end(), 0);
    sharp::WallTable field(walls, members);
    REQUIRE_FALSE(field.equivalent_plane(point, field.nearest(point, sharp::support)));
    field.tabulate({sharp::WallTable::cell_of(point)});
    const sharp::EquivalentPlane plane = field.equivalent_plane(point, field.nearest(point, sharp::support))
                                             .value_or(sharp::EquivalentPlane{NAN, Vec3::Zero()});
    const Eigen::Vector4d exact = integrate_kernel(
        [&](const Vec3& r) { return field.nearest(point + r, sharp::support).distance < 0; });
    CHECK_THAT(integrals.continuum_mass(plane.distance), WithinAbs(exact.w(), solid.second));
    CHECK((integrals.continuum_flux(plane.distance) * plane.direction - exact.head<3>()).norm() <
          2 * solid.second);
  }
}

TEST_CASE("a channel carries the flow that its slip length allows", "[slow]") {
  const double slip = GENERATE(0.0, 2.0, HUGE_VAL);
  constexpr double half_gap = 6;
  constexpr double push = 1e-3;
  Model model;
  model.viscosity = 2;
  model.gravity = [=](double) { return Vec3(0, push, 0); };
  model.domain = {.min = Vec3(-9, 0, 0), .max = Vec3(9, 4, 2), .periodic = {false, true, true}};
  for (const double side : {-1, 1}) {
    model.walls.push_back(
        {"plate", make_plane(Vec3(side * half_gap, 0, 0), Vec3(-side, 0, 0)), pi / 2, slip});
  }
  Bench bench("sharp", model, lattice_points(6, [&](const Vec3& x) {
                return Bounds(model.domain.min, model.domain.max).contains(x);
              }));
  while (bench.state.time < 150) bench.advance(1);
  const double steady = push / model.viscosity * half_gap * (half_gap / 3 + slip);
  CHECK_THAT(bench.by_id().col(4).mean(),
             WithinRel(std::isinf(slip) ? push * bench.state.time : steady, 0.02));
}

TEST_CASE("packing does not draw liquid over an edge that its surface nearly runs along") {
  // A wedge of 60 degrees ends at the edge x = 0, beyond which the wall falls away at 45.
  Model model = on_floor(60);
  model.walls[0].shape = make_intersection({model.walls[0].shape, make_plane(Vec3::Zero(), Vec3(1, 0, 1))});
  model.domain.min.y() = 0;
  model.domain.max.y() = 2;
  model.domain.periodic[1] = true;
  const Vec3 center = 20 * Vec3(-std::sqrt(0.75), 0, -0.5);
  const Bench bench("sharp", model, lattice_points(36, [&](const Vec3& x) {
                      return x.y() > 0 && x.y() < 2 && x.z() > 0 &&
                             std::hypot(x.x() - center.x(), x.z() - center.z()) < 20;
                    }));
  CHECK(bench.by_id().col(0).maxCoeff() < 0.5);
}
