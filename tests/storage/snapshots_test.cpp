#include "isph/storage/snapshots.hpp"

#include <hdf5.h>

#include "isph/geometry/shapes.hpp"
#include "isph/storage/wall_file.hpp"
#include "storage/scratch_folder.hpp"
#include "support/catch.hpp"

namespace isph {
namespace {

/// Empty if there is no such dataset.
std::vector<double> read_dataset(const std::filesystem::path& path, const std::string& name) {
  const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
  REQUIRE(file >= 0);
  std::vector<double> values;
  if (H5Lexists(file, name.c_str(), H5P_DEFAULT) > 0) {
    const hid_t dataset = H5Dopen2(file, name.c_str(), H5P_DEFAULT);
    const hid_t space = H5Dget_space(dataset);
    values.resize(H5Sget_simple_extent_npoints(space));
    if (!values.empty()) H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data());
    H5Sclose(space);
    H5Dclose(dataset);
  }
  H5Fclose(file);
  return values;
}

}  // namespace

TEST_CASE("a snapshot holds the liquid's declared fields in SI, and nothing else") {
  State state;
  Particles& particles = state.particles;
  Declared<Scalars> shown{particles, {"shown", Lifetime::derived, dimension::tension}};
  const Declared<Scalars> hidden{particles, {"hidden"}};
  particles.add_liquid(2);
  particles.add_solids(3);
  particles.position.set(1, {1, 2, 3});
  particles.velocity.set(0, {0, 4, 0});
  particles.pressure[1] = 1;
  shown[0] = 3;

  const ScratchFolder folder;
  const std::filesystem::path file = folder.path / "snapshot.hdf";
  write_snapshot(file, state, 0.25, {.length = 2, .time = 0.5, .density = 10});
  CHECK(read_dataset(file, "/VTKHDF/Points") == std::vector<double>{0, 0, 0, 2, 4, 6});
  CHECK(read_dataset(file, "/VTKHDF/PointData/velocity") == std::vector<double>{0, 16, 0, 0, 0, 0});
  CHECK(read_dataset(file, "/VTKHDF/PointData/pressure") == std::vector<double>{0, 160});
  CHECK(read_dataset(file, "/VTKHDF/PointData/shown") == std::vector<double>{960, 0});
  CHECK(read_dataset(file, "/VTKHDF/PointData/hidden").empty());
  CHECK(read_dataset(file, "/VTKHDF/FieldData/TimeValue") == std::vector<double>{0.25});

  write_snapshot(file, State{}, 0, {});
  CHECK(read_dataset(file, "/VTKHDF/NumberOfPoints") == std::vector<double>{0});
}

TEST_CASE("the faces of a finite wall close round its volume, looking outward") {
  Model model;
  model.scales.length = 0.5;
  const bool is_ball = GENERATE(true, false);
  model.walls.push_back(
      {.name = "wall", .shape = is_ball ? make_sphere({1, 2, 3}, 12) : make_box({0, 0, 0}, {300, 20, 2})});
  const ScratchFolder folder;
  write_walls(folder.path / "walls.hdf", model, Bounds(Vec3::Zero(), Vec3::Ones()));
  const std::vector<double> points = read_dataset(folder.path / "walls.hdf", "/VTKHDF/Points");
  const std::vector<double> corners = read_dataset(folder.path / "walls.hdf", "/VTKHDF/Connectivity");
  const auto corner = [&](std::size_t i) {
    return Vec3(&points.at(3 * static_cast<std::size_t>(corners[i])));
  };
  double volume = 0;
  for (std::size_t i = 0; i < corners.size(); i += 4) {
    volume += corner(i).dot(corner(i + 1).cross(corner(i + 2)) + corner(i + 2).cross(corner(i + 3))) / 6;
  }
  CHECK_THAT(volume, WithinRel((is_ball ? 4 * pi / 3 * 12 * 12 * 12 : 12000) / 8, 0.01));
}

}  // namespace isph
