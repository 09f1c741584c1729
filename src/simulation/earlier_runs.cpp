#include "simulation/earlier_runs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "isph/core/errors.hpp"
#include "isph/core/parallel.hpp"
#include "isph/core/ranks.hpp"
#include "isph/storage/output_folder.hpp"
#include "simulation/wording.hpp"

namespace isph {
namespace {

/// No point inside a packed liquid is further than this from a particle, in spacings. For a cubic lattice it
/// is 0.87.
constexpr double covering_radius = 0.9;
/// A saved particle may lie this far beyond a periodic face or a mirror, waiting to be folded back.
constexpr double unfolded_reach = 0.5;

/// For each of the points, in spacings, whether the liquid of one of the runs covers it.
std::vector<bool> find_covered(const std::vector<Vec3>& points, std::span<const EarlierLiquid> runs) {
  std::vector<bool> covered(points.size());
  if (runs.empty()) return covered;
  using Cell = std::array<double, 3>;  // two spacings wide, so that a particle reaches at most eight
  const auto cell_of = [](const Vec3& point) {
    return Cell{std::floor(point.x() / 2), std::floor(point.y() / 2), std::floor(point.z() / 2)};
  };
  std::vector<std::pair<Cell, std::size_t>> sorted;
  Bounds box;
  for (std::size_t i = 0; i < points.size(); ++i) {
    sorted.emplace_back(cell_of(points[i]), i);
    box.extend(points[i]);
  }
  std::ranges::sort(sorted);
  const auto cover_round = [&](const Vec3& particle) {
    if (box.isEmpty() || box.exteriorDistance(particle) > covering_radius) return;
    const Bounds reach(particle - Vec3::Ones(), particle + Vec3::Ones());
    for (int corner = 0; corner < 8; ++corner) {
      const Cell cell = cell_of(reach.corner(static_cast<Bounds::CornerType>(corner)));
      auto entry = std::ranges::lower_bound(sorted, std::pair(cell, std::size_t{0}));
      for (; entry != sorted.end() && entry->first == cell; ++entry) {
        if ((points[entry->second] - particle).norm() < covering_radius) covered[entry->second] = true;
      }
    }
  };
  for (const EarlierLiquid& run : runs) run.checkpoint.scan_positions(cover_round);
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
                              [&](const Model::Wall& wall) { return wall.shape->distance_bound(point) < 0; });
}

void change_units(Particles& particles, int first, const Scales& from, const Scales& to) {
  for (std::size_t place = 0; place < particles.fields().size(); ++place) {
    DeclaredField& declared = particles.field(place);
    const std::optional<Dimension> of = declared.info.snapshot_dimension;
    if (!of) continue;
    const double factor = from.unit(*of) / to.unit(*of);
    const auto rescale = [&]<class FieldType>(FieldType& field) {
      if constexpr (std::is_floating_point_v<typename FieldType::Value>) {
        for (int axis = 0; axis < FieldType::components; ++axis) {
          for (int i = first; i < particles.liquid_count(); ++i) field.component(axis)[i] *= factor;
        }
      }
    };
    std::visit(rescale, declared.values);
  }
}

/// The planes at which the liquid meets its images, in SI; 0 where there is none.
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

EarlierLiquid open_earlier_run(const Case& setup, const Case::EarlierRun& run) {
  const std::string opening = fmt::format("the fill '{}' comes from {}", run.name, run.directory.string());
  std::filesystem::path path = run.directory / file_name::checkpoint;
  if (std::error_code error; ranks::any(!std::filesystem::exists(path, error))) {
    throw InputError(fmt::format("{}, which {}: run the earlier case into that folder first", opening,
                                 std::filesystem::is_directory(run.directory, error)
                                     ? fmt::format("has no {}", file_name::checkpoint)
                                     : "is not a folder"));
  }
  Checkpoint checkpoint(path);
  Archive archive = checkpoint.archive();
  if (const double spacing = saved_scales(checkpoint).length; std::abs(spacing / setup.spacing - 1) > 1e-9) {
    throw InputError(fmt::format("{}, whose spacing is {}: this case must have the same, not {}", opening,
                                 with_prefix(spacing, "m", 10), with_prefix(setup.spacing, "m", 10)));
  }
  if (const std::string scheme = archive.pass("scheme", setup.scheme); scheme != setup.scheme) {
    throw InputError(fmt::format("{}, whose scheme is {}: this case must have the same, not {}", opening,
                                 scheme, setup.scheme));
  }
  return {std::move(checkpoint), archive.pass("next_id", std::int64_t{0}),
          run.velocity ? 0 : archive.pass("max_speed", 0.0)};
}

}  // namespace

void store_for_later_runs(Archive& archive, const Case& setup, const Model& model,
                          const Particles& particles) {
  archive.pass("scheme", setup.scheme);
  archive.pass("unit_of_length", model.scales.length);
  archive.pass("unit_of_time", model.scales.time);
  archive.pass("unit_of_density", model.scales.density);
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

std::vector<EarlierLiquid> open_earlier_runs(const Case& setup) {
  std::vector<EarlierLiquid> runs;
  runs.reserve(setup.earlier_runs.size());
  for (const Case::EarlierRun& run : setup.earlier_runs) runs.push_back(open_earlier_run(setup, run));
  return runs;
}

double fastest_of(const std::vector<EarlierLiquid>& runs) {
  double fastest = 0;
  for (const EarlierLiquid& run : runs) fastest = std::max(fastest, run.fastest);
  return fastest;
}

std::int64_t count_of(const std::vector<EarlierLiquid>& runs) {
  std::int64_t count = 0;
  for (const EarlierLiquid& run : runs) count += run.checkpoint.liquid_count();
  return count;
}

std::int64_t count_without_room(const std::vector<EarlierLiquid>& runs, const Model& model) {
  std::int64_t count = 0;
  for (const EarlierLiquid& run : runs)
    run.checkpoint.scan_positions([&](const Vec3& point) { count += has_room_at(model, point) ? 0 : 1; });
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
  const int first = checkpoint.add_share(particles);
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
                    with_commas(checkpoint.liquid_count()), checkpoint.path().string()));
  }
  for (int solid = particles.liquid_count(); solid < particles.owned_count(); ++solid) kept.push_back(solid);
  particles.rearrange(kept, liquid_count);
  return first;
}

std::vector<std::string> warnings_of_earlier_runs(const Case& setup) {
  std::vector<std::string> warnings;
  for (const Case::EarlierRun& run : setup.earlier_runs) {
    Archive archive = open_earlier_run(setup, run).checkpoint.archive();
    const std::string where = fmt::format("the run in {}", run.directory.string());
    if (const std::string status = archive.pass("status", std::string());
        status == "running" || status == "interrupted") {
      warnings.push_back(fmt::format("{} has not ended, so the fill '{}' is its state at t = {}", where,
                                     run.name, with_prefix(archive.pass("time", 0.0), "s")));
    }
    const Archive::Reals symmetry = symmetry_of(setup.domain);
    const auto alike = [&](double a, double b) { return std::abs(a - b) < 1e-6 * setup.spacing; };
    if (!std::ranges::equal(archive.pass("symmetry", symmetry), symmetry, alike)) {
      warnings.push_back(
          fmt::format("{} had other mirror planes or periodic faces, and the fill '{}' is only the part that "
                      "it simulated",
                      where, run.name));
    }
    const Archive::Reals poses = archive.pass("wall_poses", Archive::Reals());
    for (std::size_t i = 0; i < poses.size(); ++i) {
      if (poses[i] == (i % 12 % 5 == 0 ? 1 : 0)) continue;  // the entries of no motion
      warnings.push_back(fmt::format(
          "walls moved in {}, and those of this case start where it puts them: place them where they ended",
          where));
      break;
    }
  }
  return warnings;
}

}  // namespace isph
