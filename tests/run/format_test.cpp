// Files that earlier versions wrote.
#include <hdf5.h>

#include <array>
#include <cmath>

#include "isph/simulation/run.hpp"
#include "isph/simulation/simulation.hpp"
#include "storage/scratch_folder.hpp"
#include "support/catch.hpp"

namespace isph {
namespace {

std::filesystem::path fixture_of_format_1(const char* name) {
  return std::filesystem::path(ISPH_SOURCE_DIR) / "tests/run/format_1" / name;
}

/// A dataset of a snapshot; empty if it has none of that name.
std::vector<double> snapshot_values(const std::filesystem::path& path, const std::string& name) {
  const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
  const hid_t dataset = H5Dopen2(file, name.c_str(), H5P_DEFAULT);
  const hid_t space = H5Dget_space(dataset);
  std::vector<double> values(std::max<hssize_t>(H5Sget_simple_extent_npoints(space), 0));
  H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data());
  for (const hid_t id : {space, dataset, file}) H5Idec_ref(id);
  return values;
}

}  // namespace

TEST_CASE("a checkpoint of format 1 holds the state of its snapshot") {
  Simulation simulation(read_case(fixture_of_format_1("case.yaml")),
                        Checkpoint(fixture_of_format_1("checkpoint.h5")));
  CHECK(simulation.time() == 4e-3);
  const Measurements measurements = simulation.measure();
  CHECK_THAT(value_of(measurements, "floor.displacement_z").value_or(NAN), WithinRel(0.01 * 4e-3, 1e-9));
  CHECK(value_of(measurements, "nozzle.delivered_volume").value_or(0) > 0);

  const std::filesystem::path snapshot = fixture_of_format_1("snapshot_000001.hdf");
  const std::vector<double> ids = snapshot_values(snapshot, "/VTKHDF/PointData/id");
  const std::vector<double> points = snapshot_values(snapshot, "/VTKHDF/Points");
  const std::vector<double> velocities = snapshot_values(snapshot, "/VTKHDF/PointData/velocity");
  const Particles& particles = simulation.state().particles;
  const Scales& scales = simulation.model().scales;
  REQUIRE(std::ssize(ids) == particles.liquid_count());
  for (int i = 0; i < particles.liquid_count(); ++i) {
    const auto row = std::ranges::find(ids, static_cast<double>(particles.id[i])) - ids.begin();
    REQUIRE(row < std::ssize(ids));
    CHECK((particles.position[i] * scales.length).isApprox(Vec3::Map(&points[3 * row]), 1e-12));
    CHECK((particles.velocity[i] * scales.unit(dimension::velocity))
              .isApprox(Vec3::Map(&velocities[3 * row]), 1e-6));
  }
}

TEST_CASE("a run goes on from a checkpoint of format 1, and its snapshots keep that layout") {
  const ScratchFolder folder;
  std::filesystem::copy(fixture_of_format_1("checkpoint.h5"), folder.path);
  Case setup = read_case(fixture_of_format_1("case.yaml"), {"time.end=8ms"});
  setup.output.directory = folder.path;
  RunOptions options;
  options.resume = true;
  CHECK(run_case(setup, options).status == Status::finished);
  CHECK_FALSE(folder.has("snapshot_000000.hdf"));

  // Each dataset has as many values for each particle as it had.
  const std::array<std::filesystem::path, 2> snapshots{fixture_of_format_1("snapshot_000001.hdf"),
                                                       folder.path / "snapshot_000002.hdf"};
  for (const std::string name :
       {"Points", "Connectivity", "Types", "PointData/velocity", "PointData/pressure", "PointData/surface",
        "PointData/normal", "PointData/curvature", "PointData/depth"}) {
    const auto columns = [&](const std::filesystem::path& path) {
      return static_cast<double>(snapshot_values(path, "/VTKHDF/" + name).size()) /
             static_cast<double>(snapshot_values(path, "/VTKHDF/PointData/id").size());
    };
    INFO(name);
    CHECK(columns(snapshots[0]) >= 1);
    CHECK(columns(snapshots[1]) == columns(snapshots[0]));
  }
  CHECK(snapshot_values(snapshots[1], "/VTKHDF/Types").size() >
        snapshot_values(snapshots[0], "/VTKHDF/Types").size());
}

}  // namespace isph
