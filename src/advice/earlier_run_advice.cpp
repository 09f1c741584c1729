#include "advice/earlier_run_advice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "isph/advice/wording.hpp"
#include "isph/core/errors.hpp"
#include "isph/core/ranks.hpp"
#include "isph/storage/output_folder.hpp"
#include "simulation/earlier_runs.hpp"

namespace isph {
namespace {

void require_usable(const Case& setup, const Case::EarlierRun& run) {
  const std::string opening = fmt::format("the fill '{}' comes from {}", run.name, run.directory.string());
  const std::filesystem::path path = run.directory / file_name::checkpoint;
  if (std::error_code error; ranks::any(!std::filesystem::exists(path, error))) {
    throw InputError(fmt::format("{}, which {}: run the earlier case into that folder first", opening,
                                 std::filesystem::is_directory(run.directory, error)
                                     ? fmt::format("has no {}", file_name::checkpoint)
                                     : "is not a folder"));
  }
  const Checkpoint checkpoint(path);
  Archive archive = checkpoint.archive();
  if (const double spacing = saved_scales(checkpoint).length; std::abs(spacing / setup.spacing - 1) > 1e-9) {
    throw InputError(fmt::format("{}, whose spacing is {}: this case must have the same, not {}", opening,
                                 with_prefix(spacing, "m", 10), with_prefix(setup.spacing, "m", 10)));
  }
  if (const std::string scheme = archive.pass("scheme", setup.scheme); scheme != setup.scheme) {
    throw InputError(fmt::format("{}, whose scheme is {}: this case must have the same, not {}", opening,
                                 scheme, setup.scheme));
  }
  const Section geometry = saved_geometry(checkpoint);
  if (geometry != setup.geometry && (geometry != Section::axisymmetric || setup.geometry != Section::none)) {
    throw InputError(fmt::format("{}, whose geometry is {}: this case must have the same{}, not {}", opening,
                                 name_of(geometry), geometry == Section::axisymmetric ? " or 3d" : "",
                                 name_of(setup.geometry)));
  }
}

}  // namespace

void require_usable_earlier_runs(const Case& setup) {
  for (const Case::EarlierRun& run : setup.earlier_runs) require_usable(setup, run);
}

std::vector<std::string> warnings_of_earlier_runs(const Case& setup) {
  std::vector<std::string> warnings;
  for (const Case::EarlierRun& run : setup.earlier_runs) {
    const Checkpoint checkpoint(run.directory / file_name::checkpoint);
    Archive archive = checkpoint.archive();
    const std::string where = fmt::format("the run in {}", run.directory.string());
    if (const std::string status = archive.pass("status", std::string());
        status == "running" || status == "interrupted") {
      warnings.push_back(fmt::format("{} has not ended, so the fill '{}' is its state at t = {}", where,
                                     run.name, with_prefix(archive.pass("time", 0.0), "s")));
    }
    Domain domain = setup.domain;
    // Rings are cut to any mirror planes through their axis.
    if (saved_geometry(checkpoint) == Section::axisymmetric) domain.mirror[0] = domain.mirror[1] = false;
    const Archive::Reals symmetry = symmetry_of(domain);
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
