#include "simulation/case_readings.hpp"
#include "support/catch.hpp"

namespace isph {

TEST_CASE_METHOD(MeshFiles, "a tube with no ends is a post or a pipe, by its solid side") {
  const std::string tube = mesh(
      "v 0 0 -1\nv 1 0 -1\nv 1 1 -1\nv 0 1 -1\nv 0 0 1\nv 1 0 1\nv 1 1 1\nv 0 1 1\n"
      "f 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n");
  const auto count_with = [&](const std::string& keys) {
    return lay_sites(small_case({"scheme=sharp", "spacing=0.1mm", "walls=[{" + tube + keys + "}]",
                                 "domain={min: [-1mm, -1mm, 0], max: [2mm, 2mm, 0.2mm], periodic: [x, y, z]}",
                                 "fill=[box: {min: [-1mm, -1mm, 0], max: [2mm, 2mm, 0.2mm]}]"}))
        .size();
  };
  CHECK(count_with(", solid: [0.5mm, 0.5mm, 0]") == 1600);
  CHECK(count_with(", solid: [-0.5mm, 0.5mm, 0]") == 200);
  CHECK(count_with(", solid: none") == 1800);
  CHECK(count_with(", translate: [1.5mm, 0, 0], solid: [2mm, 0.5mm, 0]") == 1600);
  CHECK_THROWS_WITH(count_with(""), ContainsSubstring("Add solid: [x, y, z]"));
  CHECK_THROWS_WITH(count_with(", solid: [0, 0.5mm, 0]"), ContainsSubstring("lies on the mesh"));
}

TEST_CASE_METHOD(MeshFiles, "a fill's mesh is closed by walls and mirror planes") {
  const std::string corners = "v 1 0 0\nv 0 1 0\nv -1 0 0\nv 0 -1 0\nv 0 0 1\n";
  const std::string pyramid = "fill=[" + mesh(corners + "f 1 2 5\nf 2 3 5\nf 3 4 5\nf 4 1 5\n") + "]";
  const std::string face = "fill=[" + mesh(corners + GENERATE("f 1 2 5\n", "f 2 1 5\n")) + "]";
  const auto volume_of = [](const std::vector<std::string>& settings) {
    const Case setup = small_case(settings);
    return static_cast<double>(lay_sites(setup).size()) * std::pow(1e3 * setup.spacing, 3);
  };
  CHECK_THAT(volume_of({"spacing=0.05mm", pyramid}), WithinRel(2.0 / 3, 0.01));
  CHECK_THAT(volume_of({"spacing=0.05mm", face, "domain={min: [0, 0, -1], mirror: [x, y]}"}),
             WithinRel(1.0 / 6, 0.01));
  CHECK_THROWS_WITH(volume_of({"spacing=0.05mm", face}), ContainsSubstring("it is open at"));
}

TEST_CASE_METHOD(MeshFiles, "a drop reads the same on a plane, a thin plate and an open mesh") {
  const auto drop_on = [](const std::string& wall) {
    return Readings({"spacing=0.125mm", "walls=[{name: floor, contact_angle: 60, " + wall + "}]",
                     "fill=[cap: {wall: floor, at: [0, 0, 1mm], volume: 2 uL}]", "gravity=[0, 0, -9.81]",
                     "probes=[{name: in, point: [0, 0, 0.1mm]}, {name: under, point: [0, 0, -0.15mm]}]"},
                    2e-3);
  };
  const Readings plane = drop_on("plane: {point: [0, 0, 0], normal: [0, 0, 1]}");
  // The exact cap's.
  CHECK_THAT(plane["enclosed_volume"], WithinRel(2e-9, 0.01));
  CHECK_THAT(plane["floor.wetted_area"], WithinRel(4.96e-6, 0.03));
  CHECK_THAT(plane["surface_area"], WithinRel(6.61e-6, 0.02));
  for (const std::string& wall : {std::string("box: {min: [-5mm, -5mm, -0.125mm], max: [5mm, 5mm, 0]}"),
                                  sheet(), sheet() + ", solid: [0, 0, -1mm]"}) {
    const Readings other = drop_on(wall);
    for (const char* name :
         {"enclosed_volume", "floor.wetted_area", "surface_area", "floor.contact_angle", "in.pressure"}) {
      CAPTURE(wall, name);
      CHECK_THAT(other[name], WithinRel(plane[name], 0.02));
    }
    CHECK(std::isnan(other["under.pressure"]));
  }
}

}  // namespace isph
