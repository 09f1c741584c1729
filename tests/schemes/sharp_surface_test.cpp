#include <Eigen/LU>

#include "schemes/sharp/surface/areas.hpp"
#include "schemes/sharp_stages.hpp"

using namespace isph;

namespace {

double same_face(const Vec3& normal, const Vec3& other) { return smooth_step(2 * normal.dot(other) + 0.6); }

/// The curvature and protrusion of a particle's fit, with the contact angle as one more row of its least
/// squares.
std::pair<double, double> obvious_fit(const Stages& cap, int a, double angle) {
  using Terms = Eigen::Matrix<double, 6, 1>;
  const sharp::Markers& markers = cap.surface.markers;
  const Vec3 normal = markers.normal[a];
  const Vec3 along = (normal.z() * normal - Vec3::UnitZ()).normalized();
  Eigen::Matrix<double, 6, 6> matrix = Terms(1e-4, 1e-2, 1e-2, 1e-4, 0.05, 0.05).asDiagonal();
  Terms right = Terms::Zero();
  for (const Stages::Near& b : cap.around(a)) {
    const Vec3 q = b.r + b[markers.offset] - markers.offset[a];
    const double x = q.dot(along), y = q.dot(normal.cross(along));
    const Terms terms(1, x, y, q.squaredNorm() / 2, (x * x - y * y) / 2, x * y);
    const double weight =
        b[cap.exposure] * std::pow(1 - b.r.squaredNorm() / 9, 2) * same_face(normal, b[markers.normal]);
    matrix += weight * terms * terms.transpose();
    right -= weight * terms * q.dot(normal);
  }
  const double own_angle = std::acos(normal.z());
  const double chord =
      (cap.particles.position[a] + markers.offset[a]).z() / std::sin((angle + own_angle) / 2);
  const Terms row(0, 1, 0, chord, chord, 0);
  const double weight = matrix(0, 0) * std::pow(std::max(-matrix(1, 0) / matrix(0, 0) - 0.1, 0.0), 2) *
                        smooth_step(3 - cap.particles.position[a].z());
  const Terms c = (matrix + weight * row * row.transpose()).inverse() *
                  (right + weight * row * 2 * std::sin((angle - own_angle) / 2));
  const double steepness = std::sqrt(1 + c[1] * c[1] + c[2] * c[2] - 2 * c[0] * c[3]);
  return {2 * c[3] / steepness, c[0] / steepness};
}

}  // namespace

TEST_CASE("the support's sums and the exposure are those over all pairs") {
  for_each_instruction_set([&] {
    const auto cap = Stages::rough_cap();
    const sharp::Support& sums = cap->surface.sums;
    double lattice = 0;
    Kernel{3}.for_each_lattice_site(
        [&](const Eigen::Vector3i& site) { lattice += Kernel{3}.value(site.cast<double>().norm()); });
    sharp::measure_support(cap->surface.sums, cap->surface.markers, cap->spoilt(), cap->walls);
    Worst of_sums, of_exposure;
    int exposed = 0;
    for (int a = 0; a < cap->count(); ++a) {
      const std::vector<Stages::Near> around = cap->around(a);
      double shepard = 0, slopes = 0;
      Vec3 first = Vec3::Zero();
      for (const Stages::Near& b : around) {
        shepard += b.w / lattice;
        slopes += b.f;
        first += b.f * b.r;
      }
      const Mat3 second = cap->second_moment(a);
      of_sums.add(sums.shepard[a], shepard);
      of_sums.add(sums.slope_sum[a], slopes);
      of_sums.add(sums.first_moment[a], first);
      of_sums.add(sums.second_moment_diagonal[a], second.diagonal());
      of_sums.add(sums.second_moment_off_diagonal[a], Vec3(second(0, 1), second(0, 2), second(1, 2)));

      const double share = shepard / (1 - cap->walls.mass[a]);
      const Vec3 outward = share * cap->walls.flux[a] - first;
      const double down = -outward.normalized().dot(cap->walls.normal[a]);
      double cover = smooth_step((0.7 - cap->walls.distance[a] + down) / 0.6) * smooth_step(3 * down);
      for (const Stages::Near& b : around) {
        if (b.f > 0)
          cover += std::pow(std::max(1 - (b.r - outward.normalized()).squaredNorm() / 1.5625, 0.0), 2);
      }
      of_exposure.add(cap->exposure[a], smooth_step(outward.norm() / 0.04 - 1) *
                                            smooth_step((0.93 - share) / 0.08) *
                                            smooth_step(1 - cover / 0.7));
      exposed += cap->exposure[a] > 0.5 ? 1 : 0;
    }
    CHECK(of_sums.error < 3e-4);
    CHECK(of_exposure.error < 3e-3);
    CHECK(exposed > 50);
  });
}

TEST_CASE("a marker meets its wall where its tangent plane does, and takes the angles there") {
  Model model = on_floor(60);
  const auto sloping = [](double at_origin) {
    return [=](const Vec3& x, double /*time*/) { return at_origin + 0.05 * x.y(); };
  };
  model.walls[0].wetting = {sloping(1.5), sloping(1)};
  const auto cap = Stages::rough_cap(model);
  const sharp::Contacts& contacts = cap->surface.contacts;
  Worst worst;
  int met = 0;
  for (int a = 0; a < cap->count(); ++a) {
    REQUIRE((contacts.wall[a] == 0) == (cap->exposure[a] > 0 && cap->particles.position[a].z() < 3));
    if (contacts.wall[a] < 0) continue;
    const Vec3 normal = cap->surface.markers.normal[a];
    const Vec3 marker = cap->particles.position[a] + cap->surface.markers.offset[a];
    const double line_y = marker.y() + marker.z() * normal.z() * normal.y() / normal.head<2>().squaredNorm();
    worst.add(contacts.height[a], marker.z());
    worst.add(contacts.normal[a], Vec3::UnitZ());
    worst.add(std::acos(contacts.advancing_cosine[a]), 1.5 + 0.05 * line_y);
    worst.add(std::acos(contacts.receding_cosine[a]), 1 + 0.05 * line_y);
    ++met;
  }
  CHECK(worst.error < 1e-5);
  CHECK(met > 30);
}

TEST_CASE("the fit is the least squares of the markers and the contact angle") {
  for_each_instruction_set([&] {
    const auto cap = Stages::rough_cap();
    cap->fit();
    Worst worst;
    for (int a = 0; a < cap->count(); ++a) {
      if (cap->exposure[a] < 0.1) continue;
      const auto [curvature, protrusion] = obvious_fit(*cap, a, to_radians(60));
      worst.add(cap->surface.fit.total_curvature[a], curvature);
      worst.add(cap->surface.fit.protrusion[a], protrusion);
    }
    CHECK(worst.error < 2e-4);
  });
}

TEST_CASE("the fit is exact for a spherical cap at its contact angle, and pulls one that is not") {
  const double degrees = GENERATE(50, 90, 140);
  CAPTURE(degrees);
  constexpr double radius = 8;
  const Vec3 center(0.2, 0.1, -radius * std::cos(to_radians(degrees)));
  const auto pressure_errors = [&](double asked) {
    const Stages cap(on_floor(asked), center, radius);
    Eigen::ArrayXd errors = Eigen::ArrayXd::Zero(cap.count());
    for (int a = 0; a < cap.count(); ++a) {
      if (cap.exposure[a] > 0.5 && cap.surface.sums.resolved[a] == 1)
        errors[a] = cap.surface.tension.pressure[a] * radius / 2 - 1;
    }
    return errors;
  };
  for_each_instruction_set([&] { CHECK(pressure_errors(degrees).abs().maxCoeff() < 2e-3); });
  CHECK(pressure_errors(degrees - 15).minCoeff() < -0.3);
  CHECK(pressure_errors(degrees + 15).maxCoeff() > 0.3);
}

TEST_CASE("pins hold a line whose angle lies in the range, and beyond it the wall's angle acts alone") {
  const auto with_range = [](double receding, double advancing) {
    Model model = on_floor(advancing);
    const auto everywhere = [](double degrees) {
      return [=](const Vec3& /*point*/, double /*time*/) { return to_radians(degrees); };
    };
    model.walls[0].wetting = {everywhere(advancing), everywhere(receding)};
    return std::make_unique<Stages>(model, Vec3(0.2, 0.1, 0), 7);
  };
  const auto held = with_range(60, 120);
  sharp::Pins& pins = *held->surface.pins;
  Worst on_line, kept;
  int count = 0;
  for (int a = 0; a < held->count(); ++a) {
    if (pins.next_offset[a].isZero(0)) continue;
    const Vec3 pin = held->particles.position[a] + pins.next_offset[a];
    on_line.add(pin.z(), 0);
    on_line.add((pin - Vec3(0.2, 0.1, 0)).norm(), 7);
    const Vec3 moved = held->particles.position[a] + Vec3(0.1, 0, 0.2);
    pins.follow(a, moved, held->geometry.solids, 0, 1);
    kept.add(moved + pins.offset[a], pin);
    ++count;
  }
  CHECK(count > 30);
  CHECK(on_line.error < 0.03);
  CHECK(kept.error < 1e-6);

  const auto advancing = with_range(30, 60);
  const Stages plain(on_floor(60), Vec3(0.2, 0.1, 0), 7);
  Worst slipped;
  for (int a = 0; a < plain.count(); ++a)
    slipped.add(advancing->surface.tension.pressure[a], plain.surface.tension.pressure[a]);
  CHECK(slipped.error < 1e-4);
}

TEST_CASE("an edge leaves a cap alone that passes through it, and pulls back one that does not") {
  const auto pressure_errors = [](double rod) {
    Model model = on_floor(45);
    model.walls[0].shape = make_cylinder(Vec3(0, 0, -9), Vec3::Zero(), rod);
    const Stages cap(model, Vec3::Zero(), 8);
    Eigen::ArrayXd errors = Eigen::ArrayXd::Zero(cap.count());
    for (int a = 0; a < cap.count(); ++a) {
      if (cap.exposure[a] > 0.5 && cap.surface.sums.resolved[a] == 1)
        errors[a] = cap.surface.tension.pressure[a] * 8 / 2 - 1;
    }
    return errors;
  };
  CHECK(pressure_errors(8).abs().maxCoeff() < 0.05);
  CHECK(pressure_errors(7.8).maxCoeff() > 0.2);
  CHECK(pressure_errors(8.2).minCoeff() < -0.2);
}

TEST_CASE("the band is the mean of the fits over all pairs") {
  Vec3 slope(0, 0.002, -0.01);
  Model model = on_floor(60);
  model.gravity = [&](double /*time*/) -> Vec3 { return slope; };
  for_each_instruction_set([&] {
    const auto cap = Stages::rough_cap(model);
    const Scalars& excess = cap->surface.imbalance.excess;
    const sharp::Fit& fit = cap->surface.fit;
    const sharp::Band& band = cap->surface.band;
    cap->extend();
    Worst worst;
    for (int a = 0; a < cap->count(); ++a) {
      const double own = cap->exposure[a];
      const Vec3 own_normal = own > 0 ? fit.normal[a] : Vec3::Zero();
      Eigen::Array4d sums = Eigen::Array4d::Zero();
      Vec3 normal = Vec3::Zero();
      for (const Stages::Near& b : cap->around(a)) {
        if (b[cap->exposure] == 0) continue;
        const double weight =
            b[cap->exposure] * b.w * std::clamp(2 * b[fit.normal].dot(own_normal) + 1, 0.0, 1.0);
        const Vec3 to_marker = b.r + b[cap->surface.markers.offset];
        const Vec3 sideways = to_marker - to_marker.dot(b[fit.normal]) * b[fit.normal];
        const double depth = to_marker.dot(b[fit.normal]) - b[fit.protrusion] -
                             b[fit.total_curvature] * sideways.squaredNorm() / 4;
        const double head = b[fit.total_curvature] + b[fit.protrusion] - slope.dot(to_marker);
        sums += weight * Eigen::Array4d(1, depth, head, b[excess]);
        normal += weight * (b[fit.normal] - b[fit.total_curvature] / 2 * sideways);
      }
      if (sums[0] < 1e-3 || cap->surface.sums.resolved[a] < 1) continue;
      const Eigen::Array4d mean = sums / sums[0];
      const double depth = std::lerp(mean[1], cap->surface.markers.depth[a] - fit.protrusion[a], own);
      worst.add(band.depth[a], std::clamp(depth, 0.2, 3.0));
      const double head =
          fit.total_curvature[a] + fit.protrusion[a] - slope.dot(cap->surface.markers.offset[a]);
      worst.add(excess[a], own > 0 ? head - mean[2] : 0);
      const double sharpening = 3.3118 * mean[3];
      worst.add(2 * band.mean_curvature[a], mean[2] + sharpening / (1 + std::pow(sharpening / 0.05, 2)) +
                                                band.depth[a] * slope.dot(band.normal[a]));
      worst.add(band.normal[a], ((1 - own) * normal.normalized() + own * own_normal).normalized());
      worst.add(band.wrinkle[a], own > 0 ? excess[a] - mean[3] : 0);
    }
    CHECK(worst.error < 1e-4);
  });
}

TEST_CASE("gas and wall complete the sums of a layer as the missing lattice would") {
  Model model = on_floor(90);
  model.domain = {.min = Vec3(0, 0, -9), .max = Vec3(4, 4, 9), .periodic = {true, true, false}};
  Stages layer(model, Vec3::Zero(), 0);
  add_liquid_at(layer.particles, lattice_points(4, [](const Vec3& x) { return x.minCoeff() > 0; }));
  layer.neighbors.update();
  sharp::sample_walls(layer.geometry.walls, layer.geometry.solids, layer.neighbors);
  sharp::measure_support(layer.surface.sums, layer.surface.markers, layer.neighbors, layer.walls);
  layer.find_contacts();
  layer.fit();
  layer.extend();
  sharp::Boundaries& boundaries = layer.surface.boundaries;
  boundaries.integrate(layer.walls, layer.surface.sums, layer.surface.band);

  Worst worst;
  for (int a = 0; a < layer.count(); ++a) {
    const double z = layer.particles.position[a].z();
    double gas = 0, wall = 0;
    Kernel{3}.for_each_lattice_site([&](const Eigen::Vector3i& site) {
      const double flux = Kernel{3}.slope(site.cast<double>().norm()) * std::abs(site.z());
      gas += z + site.z() > 4 ? flux : 0;
      wall += z + site.z() < 0 ? flux : 0;
    });
    worst.add(boundaries.gas_flux[a], gas);
    worst.add(boundaries.wetted_flux[a], wall * Vec3::UnitZ());
    worst.add(boundaries.density_excess[a], 0);
    worst.add(boundaries.density_descent[a], Vec3::Zero());
  }
  CHECK(layer.count() == 64);
  CHECK(worst.error < 3e-3);
}

TEST_CASE("the markers' areas add up to the surface's, and a gradient of tension pulls on two thirds of it") {
  constexpr double radius = 7;
  const Vec3 gradient(0, -0.02, 0.005);
  Model model = free_liquid();
  model.domain.min.x() = 0;
  model.domain.mirror[0] = true;
  model.varying_tension = [&](const Vec3& point, double /*time*/) { return 1 + gradient.dot(point); };
  for_each_instruction_set([&] {
    Stages half(model, Vec3(0, 0.2, 0.3), radius);
    Scalars areas;
    areas.resize(half.count());
    sharp::measure_areas(areas, half.spoilt(), half.exposure, half.surface.markers);
    half.effects.at(0)->set_properties(half.geometry, half.properties, {});
    double area = 0;
    Vec3 pull = Vec3::Zero();
    for (int a = 0; a < half.count(); ++a) {
      area += areas[a];
      pull += half.properties.surface_pull[a];
    }
    CHECK_THAT(area, WithinRel(2 * pi * radius * radius, 0.02));
    CHECK((pull - 2 * area / 3 * gradient).tail<2>().norm() < 0.02 * pull.norm());
  });
}
