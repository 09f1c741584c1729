#include "simulation/earlier_runs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "isph/core/errors.hpp"
#include "isph/core/parallel.hpp"
#include "isph/core/ranks.hpp"
#include "isph/measure/point_cloud.hpp"
#include "isph/storage/output_folder.hpp"
#include "simulation/revolve.hpp"

namespace isph {
namespace {

/// No point inside a packed liquid is further than this from a particle, in spacings. For a cubic lattice it
/// is 0.87.
constexpr double covering_radius = 0.9;
/// A saved particle may lie this far beyond a periodic face or a mirror, waiting to be folded back.
constexpr double unfolded_reach = 0.5;

/// For a run that is revolved, points all round each ring.
void scan_positions(const EarlierLiquid& run, const std::function<void(const Vec3&)>& visit) {
  run.checkpoint.scan_positions([&](const Vec3& point) {
    visit(point);
    if (!run.is_revolved) return;
    for_each_turn(point.x(), HUGE_VAL, [&](double cosine, double sine) {
      visit(Turn{Vec3::Ones(), cosine, sine} * point);
    });
  });
}

/// For each of the points, in spacings, whether the liquid of one of the runs covers it.
std::vector<bool> find_covered(const std::vector<Vec3>& points, std::span<const EarlierLiquid> runs) {
  std::vector<bool> covered(points.size());
  if (runs.empty()) return covered;
  const PointCloud cloud(points, Domain{}, covering_radius);
  std::vector<PointCloud::Neighbor> near;
  const auto cover_round = [&](const Vec3& particle) {
    cloud.find(particle, covering_radius, near);
    for (const PointCloud::Neighbor& point : near) covered[point.index] = true;
  };
  for (const EarlierLiquid& run : runs) scan_positions(run, cover_round);
  return covered;
}

bool has_room_at(const Model& model, const Vec3& point) {
  const Domain& domain = model.domain;
  for (int axis = 0; axis < 3; ++axis) {
    const double above = domain.periodic[axis] ? unfolded_reach : 0;
    const double below = domain.mirror[axis] ? unfolded_reach : above;
    if (point[axis] < domain.min[axis] - below || point[axis] > domain.max[axis] + above) return false;
  }
  return std::ranges::none_of(model.walls,
                              [&](const Wall& wall) { return wall.shape->distance_bound(point) < 0; });
}

void change_units(Particles& particles, int first, const Scales& from, const Scales& to) {
  particles.for_each_field([&]<class FieldType>(const FieldInfo& info, FieldType& field) {
    if constexpr (std::is_floating_point_v<typename FieldType::Value>) {
      if (!info.snapshot_dimension) return;
      const double factor = from.unit(*info.snapshot_dimension) / to.unit(*info.snapshot_dimension);
      for (int axis = 0; axis < FieldType::components; ++axis) {
        for (int i = first; i < particles.liquid_count(); ++i) field.component(axis)[i] *= factor;
      }
    }
  });
}

}  // namespace

Archive::Reals symmetry_of(const Domain& domain) {
  Archive::Reals planes;
  for (int axis = 0; axis < 3; ++axis) {
    const bool periodic = domain.periodic[axis];
    const bool mirrored = domain.mirror[axis];
    planes.insert(planes.end(),
                  {periodic ? 1.0 : 0, mirrored ? 1.0 : 0, periodic || mirrored ? domain.min[axis] : 0,
                   periodic ? domain.max[axis] : 0});
  }
  return planes;
}

void store_for_later_runs(Archive& archive, const Case& setup, const Model& model,
                          const Particles& particles) {
  archive.pass("scheme", setup.scheme);
  archive.pass("unit_of_length", model.scales.length);
  archive.pass("unit_of_time", model.scales.time);
  archive.pass("unit_of_density", model.scales.density);
  archive.pass("geometry", static_cast<int>(setup.geometry));
  archive.pass("liquid_volume", ranks::sum(parallel_sum(particles.liquid_count(), 0.0,
                                                        [&](int i) { return particles.volume[i]; })));
  archive.pass("symmetry", symmetry_of(setup.domain));
  const double fastest =
      parallel_max(particles.liquid_count(), [&](int i) { return particles.velocity[i].norm(); });
  archive.pass("max_speed", ranks::max(fastest) * model.scales.unit(dimension::velocity));
}

Scales saved_scales(const Checkpoint& checkpoint) {
  Archive archive = checkpoint.archive();
  return {.length = archive.pass("unit_of_length", 1.0),
          .time = archive.pass("unit_of_time", 1.0),
          .density = archive.pass("unit_of_density", 1.0)};
}

Section saved_geometry(const Checkpoint& checkpoint) {
  return static_cast<Section>(std::clamp(checkpoint.archive().pass("geometry", 0), 0, 2));
}

std::vector<EarlierLiquid> open_earlier_runs(const Case& setup) {
  std::vector<EarlierLiquid> runs;
  runs.reserve(setup.earlier_runs.size());
  for (const Case::EarlierRun& run : setup.earlier_runs) {
    Checkpoint checkpoint(run.directory / file_name::checkpoint);
    Archive archive = checkpoint.archive();
    const bool is_revolved = saved_geometry(checkpoint) != setup.geometry;
    const std::int64_t count =
        is_revolved ? std::llround(share_of_ring(setup.domain) * archive.pass("liquid_volume", 0.0))
                    : checkpoint.liquid_count();
    // Each rank rounds its own share of the rings.
    const std::int64_t id_count =
        is_revolved ? count + ranks::count() : archive.pass("next_id", std::int64_t{0});
    runs.push_back({std::move(checkpoint), id_count, run.velocity ? 0 : archive.pass("max_speed", 0.0), count,
                    is_revolved});
  }
  return runs;
}

double fastest_of(const std::vector<EarlierLiquid>& runs) {
  double fastest = 0;
  for (const EarlierLiquid& run : runs) fastest = std::max(fastest, run.fastest);
  return fastest;
}

std::int64_t count_of(const std::vector<EarlierLiquid>& runs) {
  std::int64_t count = 0;
  for (const EarlierLiquid& run : runs) count += run.count;
  return count;
}

std::int64_t count_without_room(const std::vector<EarlierLiquid>& runs, const Model& model) {
  std::int64_t count = 0;
  for (const EarlierLiquid& run : runs) {
    scan_positions(run, [&](const Vec3& point) {
      const auto is_image = [&](int axis) {
        return run.is_revolved && model.domain.mirror[axis] && point[axis] < 0;
      };
      count += is_image(0) || is_image(1) || has_room_at(model, point) ? 0 : 1;
    });
  }
  return count;
}

std::vector<Site> lay_share(const FillPlan& plan, const std::vector<EarlierLiquid>& runs) {
  std::vector<Site> sites;
  ranks::together([&] { sites = fill_lattice(plan, ranks::rank(), ranks::count()); });
  if (runs.empty() || plan.fills.empty()) return sites;
  std::vector<Vec3> points;
  points.reserve(sites.size());
  for (const Site& site : sites) points.emplace_back(site.position / plan.spacing);
  const std::vector<bool> covered = find_covered(points, runs);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < sites.size(); ++i) {
    if (!covered[i]) sites[kept++] = sites[i];
  }
  sites.resize(kept);
  return sites;
}

int add_earlier_liquid(const std::vector<EarlierLiquid>& runs, std::size_t run, const Model& model,
                       Particles& particles) {
  const Checkpoint& checkpoint = runs[run].checkpoint;
  checkpoint.verify();
  const int first = particles.liquid_count();
  if (runs[run].is_revolved) {
    Declared<Scalars> volume(particles, {"volume", Lifetime::persistent});
    checkpoint.add_share(particles);
    revolve_rings(particles, first, volume, model.domain);
  } else {
    checkpoint.add_share(particles);
  }
  change_units(particles, first, saved_scales(checkpoint), model.scales);

  std::int64_t first_id = 0;
  for (std::size_t before = 0; before < run; ++before) first_id += runs[before].id_count;
  std::vector<Vec3> points;
  for (int i = first; i < particles.liquid_count(); ++i) {
    particles.id[i] += first_id;
    points.push_back(particles.position[i]);
  }
  const std::vector<bool> covered = find_covered(points, std::span(runs).first(run));
  std::vector<int> kept(first);
  std::iota(kept.begin(), kept.end(), 0);
  for (int i = first; i < particles.liquid_count(); ++i) {
    if (!covered[i - first] && has_room_at(model, points[i - first])) kept.push_back(i);
  }
  const int liquid_count = static_cast<int>(kept.size());
  if (!ranks::any(liquid_count > first)) {
    throw InputError(
        fmt::format("none of the {} particles in {} is left: they lie inside a wall, outside the domain or "
                    "in an earlier fill",
                    checkpoint.liquid_count(), checkpoint.path().string()));
  }
  for (int solid = particles.liquid_count(); solid < particles.owned_count(); ++solid) kept.push_back(solid);
  particles.rearrange(kept, liquid_count);
  return first;
}

}  // namespace isph
