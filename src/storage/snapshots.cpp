#include "isph/storage/snapshots.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>

#include "isph/core/recorder.hpp"
#include "isph/storage/output_folder.hpp"
#include "storage/grid_file.hpp"
#include "storage/interleaved.hpp"

namespace isph {
namespace {

/// A file has the lowest version whose readers understand it. Those of the first would count the particles of
/// a section as equal.
constexpr std::int64_t solid_format_version = 1;
constexpr std::int64_t section_format_version = 2;

}  // namespace

void write_snapshot(const std::filesystem::path& path, const State& state, double time,
                    const Scales& scales) {
  const int count = state.particles.liquid_count();
  std::vector<std::int64_t> vertices(count);
  std::iota(vertices.begin(), vertices.end(), 0);
  GridFile file(path, interleaved(state.particles.position, 0, count, scales.length),
                GridFile::CellType::vertex, std::move(vertices), hdf::Writers::all_ranks);
  state.particles.for_each_field([&](const FieldInfo& info, const auto& field) {
    const std::optional<Dimension> of = info.snapshot_dimension;
    if (of)
      file.add_point_data(info.name, interleaved(field, 0, count, scales.reported_unit(*of)),
                          field.components, reported_unit_name(*of, scales));
  });
  std::vector<double> poses;
  for (const Eigen::Isometry3d& pose : state.wall_poses) {
    for (int row = 0; row < 3; ++row)
      poses.insert(poses.end(), {pose(row, 0), pose(row, 1), pose(row, 2), pose(row, 3) * scales.length});
  }
  if (!poses.empty()) file.add_root_table("wall_poses", poses, 12);
  file.add_time(time);
  const bool is_section = state.particles.volume.field() != nullptr;
  file.add_root_attribute("format_version", is_section ? section_format_version : solid_format_version);
  if (is_section)
    file.add_root_attribute(
        "geometry", static_cast<std::int64_t>(scales.per_length ? Section::planar : Section::axisymmetric));
  file.add_root_attribute("time", time);
  file.add_root_attribute("step", state.step);
  file.add_root_attribute("spacing", scales.length);
  file.add_root_attribute("particle_volume", scales.unit(dimension::volume));
  file.save();
}

void write_snapshot_list(const std::filesystem::path& path, const std::vector<double>& times) {
  std::vector<std::string> entries;
  entries.reserve(times.size());
  for (int number = 0; number < std::ssize(times); ++number) {
    entries.push_back(
        fmt::format(R"(    {{"name": "{}", "time": {:.15g}}})", file_name::snapshot(number), times[number]));
  }
  write_whole(path, fmt::format("{{\n  \"file-series-version\": \"1.0\",\n  \"files\": [\n{}\n  ]\n}}\n",
                                fmt::join(entries, ",\n")));
}

}  // namespace isph
