#include <unistd.h>

#include <fstream>

#include "case/sample_case.hpp"

using namespace isph;

namespace {

/// A folder with a cube 4 units wide, whole and with its top off.
struct MeshFolder {
  std::filesystem::path path = std::filesystem::weakly_canonical(std::filesystem::temp_directory_path()) /
                               ("isph caf\u00e9, " + std::to_string(getpid()));
  std::string open_box =
      "v 0 0 0\nv 4 0 0\nv 4 4 0\nv 0 4 0\nv 0 0 4\nv 4 0 4\nv 4 4 4\nv 0 4 4\n"
      "f 1 4 3 2\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n";

  MeshFolder() {
    std::filesystem::create_directories(path);
    std::ofstream(path / "open.obj") << open_box;
    std::ofstream(path / "cube.obj") << open_box << "f 5 6 7 8\n";
  }
  ~MeshFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
  }

  [[nodiscard]] Case read(const std::string& setting) const {
    return parse_case(sample_case, path / "case.yaml", {setting});
  }
};

}  // namespace

TEST_CASE_METHOD(MeshFolder, "a mesh's scale is a length, a unit or a number") {
  for (const std::string scale : {"1 mm", "mm", "0.001", "1000 \u00b5m"}) {
    const Case setup = read("fill.0={mesh: {file: cube.obj, scale: " + scale + "}}");
    CHECK_THAT(setup.fills[0].shape->distance({2e-3, 2e-3, 4.1e-3}), WithinRel(1e-4, 1e-3));
    CHECK(setup.warnings.empty());
  }
  CHECK_THROWS_WITH(read("fill.0={mesh: {file: cube.obj, scale: 1 ms}}"), ContainsSubstring("it is a time"));
}

TEST_CASE_METHOD(MeshFolder, "the resolved case finds its mesh from any folder, and an edit shows") {
  const Case first = read("walls.1={name: part, mesh: {file: cube.obj, scale: mm}}");
  REQUIRE(first.input_files.size() == 1);
  CHECK(first.input_files[0].key == "walls.part.mesh.file");
  CHECK(first.input_files[0].path == path / "cube.obj");
  CHECK(parsed(first.resolved_yaml).input_files.at(0).fingerprint == first.input_files[0].fingerprint);

  const Case other = read("walls.1={name: part, mesh: {file: open.obj, scale: 0.001}, solid: none}");
  CHECK(other.input_files.at(0).fingerprint != first.input_files[0].fingerprint);
  CHECK(changed_keys(first.resolved_yaml, other.resolved_yaml).empty());
}

TEST_CASE_METHOD(MeshFolder, "an open mesh is a wall, but no fill unless something closes it") {
  CHECK_THAT(read("walls.1={mesh: {file: open.obj, scale: mm}, translate: [2mm, 0, 0]}").warnings.back(),
             ContainsSubstring("thin sheet"));
  CHECK_THROWS_WITH(read("fill.0={union: [mesh: {file: open.obj, scale: mm}]}"),
                    ContainsSubstring("ends on walls and mirror planes, but it is open at"));
  CHECK_THROWS_WITH(read("fill.0={mesh: absent.stl}"),
                    ContainsSubstring("fill.0.mesh.file") && ContainsSubstring("absent.stl"));
}

TEST_CASE_METHOD(MeshFolder,
                 "a mesh that seems to be in millimetres draws a hint, unless its unit is given") {
  CHECK_THAT(read("walls.1={mesh: cube.obj}").warnings.at(0), ContainsSubstring("probably in millimetres"));
  CHECK_THROWS_WITH(read("fill.0={mesh: cube.obj}"), ContainsSubstring("probably in millimetres"));
  CHECK(read("walls.1={mesh: {file: cube.obj, scale: m}}").warnings.empty());
  CHECK(parse_case(sample_case, path / "case.yaml",
                   {"walls.1={mesh: cube.obj}", "spacing=2mm", "fill.0.sphere.radius=0.1"})
            .warnings.empty());
  CHECK_THAT(read("walls.1={mesh: {file: cube.obj, scale: 1e-6}}").warnings.at(0),
             ContainsSubstring("less than one spacing"));
}
