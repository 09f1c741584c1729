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

TEST_CASE("a check says what is left out, what is simulated, and how fast it is") {
  // 552 cells of the lattice lie in the ball.
  CHECK_THAT(describe_case(small_case()), ContainsSubstring("276 particles of the fills that lie in walls"));
  CHECK_THAT(describe_case(small_case({"walls=[]", "fill.1={sphere: {center: [0, 0, 0], radius: 1mm}}"})),
             ContainsSubstring("552 particles where fills overlap"));
  CHECK_THAT(
      describe_case(small_case({"domain={min: [0, 0, -1], mirror: [x, y]}"})),
      ContainsSubstring("69 in the simulated part") && ContainsSubstring("2.208e-09 m^3 in the whole"));
  CHECK_THAT(describe_case(small_case({"walls=[]", "spacing=0.05mm", "fill.0.velocity=[0, 0.5, 0]"})),
             ContainsSubstring("Weber number      25.0") && ContainsSubstring("Reynolds number   10 "));
  CHECK_THAT(
      describe_case(small_case({"scheme=sharp", "walls.0.contact_angle='hypot(x, y) < 1.5mm ? 30 : 120'"})),
      ContainsSubstring("30 to 120 degrees"));
}

TEST_CASE("a check warns only of gaps that liquid can reach") {
  const auto with_slot_from = [](const std::string& top) {
    return describe_case(small_case(
        {"scheme=sharp", "spacing=0.1mm", "fill=[box: {min: [-1mm, -1mm, 0], max: [1mm, 1mm, 1mm]}]",
         "walls=[{name: block, difference: [box: {min: [-3mm, -3mm, -2mm], max: [3mm, 3mm, 0]}, "
         "box: {min: [-0.15mm, -2mm, -1.5mm], max: [0.15mm, 2mm, " +
             top + "]}]}]"}));
  };
  CHECK_THAT(with_slot_from("1mm"), ContainsSubstring("a gap at 'block' is 3 spacings wide"));
  CHECK_THAT(with_slot_from("-0.3mm"), !ContainsSubstring("a gap at"));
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
