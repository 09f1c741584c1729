#include "isph/simulation/check.hpp"

#include "simulation/small_case.hpp"
#include "support/catch.hpp"

namespace isph {

TEST_CASE("a check gives the count, the numbers and what limits the step") {
  const std::string text = describe_case(small_case({"spacing=0.05mm", "gravity=[0, 0, -1]"}));
  CHECK_THAT(text, ContainsSubstring("16776"));
  // A ball of the liquid's volume has a radius of 0.794 mm.
  CHECK_THAT(text,
             ContainsSubstring("Ohnesorge number  0.561") && ContainsSubstring("Bond number       0.063"));
  CHECK_THAT(text, ContainsSubstring("3.906e-05 s at the start, limited by viscosity"));
  CHECK_THAT(text, !ContainsSubstring("warning"));
  CHECK_THAT(describe_case(small_case({"time.max_step=1us"})), ContainsSubstring("about 4000 to reach"));
  CHECK_THAT(describe_case(small_case({"spacing=1um"})),
             ContainsSubstring("about 2.") && ContainsSubstring("e+09"));
  CHECK_THROWS_WITH(describe_case(small_case({"spacing=10nm"})),
                    ContainsSubstring("too large for any machine"));
}

TEST_CASE("a check warns of what the spacing cannot resolve") {
  const std::string floor = "{name: floor, plane: {point: [0, 0, 0], normal: [0, 0, 1]}}";
  const auto [setting, warning] = GENERATE_COPY(table<std::string, std::string>({
      {"fill.0.sphere.radius=0.15mm", "too thin"},
      {"fill.0.sphere.radius=0.5mm", "18% too high"},
      {"walls.floor.contact_angle=5", "spacings high on 'floor'"},
      {"gravity=[0, 0, -1000]", "the capillary length is 2 spacings"},
      {"fill.0.velocity=[0, 0, -3]", "Weber number of one spacing is 45"},
      {"csf.smoothing_ratio=2", "table made for csf.smoothing_ratio 2.5"},
      {"walls=[" + floor + ", {name: lid, box: {min: [2mm, -1, 0.15mm], max: [1, 1, 1]}}]",
       "is 3 spacings wide"},
      {"walls=[{name: foil, box: {min: [-1, -1, -0.05mm], max: [1, 1, 0]}}]", "'foil' is 1 spacings thick"},
  }));
  CHECK_THAT(describe_case(small_case({"spacing=0.05mm", setting})), ContainsSubstring(warning));
}

TEST_CASE("a thin periodic box and a corner draw no warning") {
  const Case planar =
      small_case({"spacing=0.05mm", "domain={min: [-1, 0, -1], max: [1, 0.1mm, 1], periodic: [y]}",
                  "walls=[{plane: {point: [0, 0, 0], normal: [0, 0, 1]}}, "
                  "{plane: {point: [0, 0, 0], normal: [1, 0, 0]}}]"});
  CHECK_THAT(describe_case(planar), !ContainsSubstring("warning"));
}

}  // namespace isph
