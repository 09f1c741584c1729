#include "schemes/sharp/walls/kernel_integrals.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "isph/core/kernel.hpp"
#include "schemes/sharp/constants.hpp"

namespace isph::sharp {
namespace {

constexpr Kernel tabulated_kernel{support};
constexpr int plane_rows = 300;
constexpr int edge_rows = 30;
constexpr int edge_columns = 80;
constexpr int quadrature_points = 200;

/// A row of a table and the fraction of the way to the next.
struct Place {
  int row;
  double fraction;

  Place(double share_of_range, int rows) {
    const double place = std::clamp(share_of_range, 0.0, 1.0) * rows;
    row = std::min(static_cast<int>(place), rows - 1);
    fraction = place - row;
  }
  [[nodiscard]] double mix(double here, double next) const { return here + fraction * (next - here); }
};

template <class Integrand>
double integrate(double from, double to, const Integrand& integrand) {
  if (to <= from) return 0;
  const double step = (to - from) / quadrature_points;
  double sum = 0;
  for (int i = 0; i < quadrature_points; ++i) sum += integrand(from + (i + 0.5) * step);
  return sum * step;
}

/// The integral of `integrand(r)` over the plane at offset z.
template <class Integrand>
double over_plane(double z, const Integrand& integrand) {
  return integrate(z, support, [&](double r) { return 2 * pi * r * integrand(r); });
}

double plane_value(double z) {
  return over_plane(z, [](double r) { return tabulated_kernel.value(r); });
}

}  // namespace

const KernelIntegrals& KernelIntegrals::instance() {
  static const KernelIntegrals integrals;
  return integrals;
}

KernelIntegrals::KernelIntegrals() {
  tabulated_kernel.for_each_lattice_site([&](const Eigen::Vector3i& site) {
    lattice_sum_ += tabulated_kernel.value(site.cast<double>().norm());
  });
  // The triangular lattice of unit area, some of whose sites are nearer than their indices say.
  const double pitch = std::sqrt(2 / std::sqrt(3.0));
  Kernel{2 * support}.for_each_lattice_site([&](const Eigen::Vector3i& site) {
    section_sum_ +=
        tabulated_kernel.value(Vec3(pitch * (site.x() + 0.5 * site.z()), site.y(), site.z() / pitch).norm());
  });
  viscous_scale_ =
      3 / integrate(0, support, [](double r) { return 4 * pi * std::pow(r, 6) * tabulated_kernel.slope(r); });
  tabulate_planes();
  tabulate_edges();
}

void KernelIntegrals::tabulate_planes() {
  const Kernel& kernel = tabulated_kernel;
  for (int row = 0; row <= plane_rows; ++row) {
    const double distance = support * row / plane_rows;
    continuum_flux_.push_back(plane_value(distance));
    continuum_mass_.push_back(
        over_plane(distance, [&](double r) { return kernel.value(r) * (r - distance); }));
    BeyondPlane sums;
    sums.curved_mass =
        over_plane(distance, [&](double r) { return kernel.value(r) * (r * r - distance * distance) / 4; });
    for (int layer = 0; layer < support; ++layer) {
      const double z = distance + layer_depth + layer;
      const auto viscous = [&](auto factor) {
        return viscous_scale_ *
               over_plane(z, [&](double r) { return tabulated_kernel.slope(r) * factor(r * r); });
      };
      const double tangential_drag = viscous([&](double squared) { return z * (squared - z * z) / 2; });
      sums.mass += plane_value(z);
      sums.flux += over_plane(z, [&](double r) { return kernel.slope(r) * z; });
      sums.viscous_moment += viscous([](double squared) { return squared * squared / 3; });
      sums.tangential_drag += tangential_drag;
      sums.normal_drag += viscous([&](double) { return z * z * z; });
      sums.missed_curvature += 5 * tangential_drag * (z - distance);
    }
    layered_.push_back(sums);
  }
}

void KernelIntegrals::tabulate_edges() {
  const Kernel& kernel = tabulated_kernel;
  // Seen along the edge, a strip of the plane at angle beta from the foot hides the kernel's mass outside
  // the cylinder through that strip, and carries the kernel's integral along it.
  const auto outside_cylinder = [&](double radius) {
    return integrate(radius, support,
                     [&](double r) { return kernel.value(r) * r * std::sqrt(r * r - radius * radius); });
  };
  const auto along_line = [&](double radius) {
    return integrate(0, support, [&](double y) { return kernel.value(std::sqrt(radius * radius + y * y)); });
  };
  std::vector<EdgeShares> by_radius;
  for (int row = 0; row <= plane_rows; ++row) {
    by_radius.push_back(
        {outside_cylinder(support * row / plane_rows), along_line(support * row / plane_rows)});
  }
  for (int row = 0; row <= edge_rows; ++row) {
    const double distance = std::clamp(support * row / edge_rows, 0.05, support - 0.1);
    const auto strip = [&](double along, double EdgeShares::*part) {
      const Place place(std::sqrt(along * along + distance * distance) / support, plane_rows);
      return place.mix(by_radius[place.row].*part, by_radius[place.row + 1].*part);
    };
    EdgeShares total{0, 0};
    edge_shares_.push_back(total);
    for (int column = 0; column < edge_columns; ++column) {
      const double from = support * (2.0 * column / edge_columns - 1);
      const double to = from + 2 * support / edge_columns;
      total.mass +=
          (std::atan(to / distance) - std::atan(from / distance)) * strip((from + to) / 2, &EdgeShares::mass);
      total.flux += strip((from + to) / 2, &EdgeShares::flux);
      edge_shares_.push_back(total);
    }
    for (auto shares = edge_shares_.end() - (edge_columns + 1); shares != edge_shares_.end(); ++shares) {
      *shares = {shares->mass / total.mass, shares->flux / total.flux};
    }
  }
}

BeyondPlane KernelIntegrals::beyond_plane(double distance) const {
  const Place place(distance / support, plane_rows);
  const BeyondPlane& a = layered_[place.row];
  const BeyondPlane& b = layered_[place.row + 1];
  return {place.mix(a.mass, b.mass),
          place.mix(a.flux, b.flux),
          place.mix(a.curved_mass, b.curved_mass),
          place.mix(a.viscous_moment, b.viscous_moment),
          place.mix(a.tangential_drag, b.tangential_drag),
          place.mix(a.normal_drag, b.normal_drag),
          place.mix(a.missed_curvature, b.missed_curvature)};
}

EdgeShares KernelIntegrals::edge_shares(double distance, double to_edge) const {
  const Place row(distance / support, edge_rows);
  const Place column((to_edge / support + 1) / 2, edge_columns);
  const EdgeShares* near = &edge_shares_[row.row * (edge_columns + 1) + column.row];
  const EdgeShares* far = near + edge_columns + 1;
  return {row.mix(column.mix(near[0].mass, near[1].mass), column.mix(far[0].mass, far[1].mass)),
          row.mix(column.mix(near[0].flux, near[1].flux), column.mix(far[0].flux, far[1].flux))};
}

double KernelIntegrals::continuum_mass(double distance) const {
  const Place place(std::abs(distance) / support, plane_rows);
  const double mass = place.mix(continuum_mass_[place.row], continuum_mass_[place.row + 1]);
  return distance < 0 ? 1 - mass : mass;
}

double KernelIntegrals::continuum_flux(double distance) const {
  const Place place(std::abs(distance) / support, plane_rows);
  return place.mix(continuum_flux_[place.row], continuum_flux_[place.row + 1]);
}

double KernelIntegrals::distance_of_mass(double mass) const {
  const double smaller = std::max(0.0, std::min(mass, 1 - mass));
  const auto below =
      std::lower_bound(continuum_mass_.begin() + 1, continuum_mass_.end() - 1, smaller, std::greater<>());
  const double row =
      static_cast<double>(below - continuum_mass_.begin()) - (smaller - *below) / (below[-1] - *below);
  return std::copysign(row * support / plane_rows, 0.5 - mass);
}

}  // namespace isph::sharp
