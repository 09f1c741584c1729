// The keys of real surfaces, instruments and liquids.

#include <cmath>

#include "case/sample_case.hpp"

using namespace isph;

namespace {

Wall floor_with(const std::string& angle) {
  return parsed(sample_case, {"walls.floor.contact_angle=" + angle}).walls.at(0);
}

const std::string needle =
    "inlets.0={center: [0, 0, 2mm], direction: [0, 0, -3], radius: 0.5mm, speed: 1 cm/s}";

}  // namespace

TEST_CASE("one constant angle needs no wetting law, however it is written") {
  for (const char* angle : {"70", "{angle: 70}", "{advancing: 70}", "{advancing: 70, receding: 70 deg}"}) {
    CHECK(floor_with(angle).contact_angle == 70);
    CHECK_FALSE(floor_with(angle).wetting);
  }
}

TEST_CASE("a contact angle may have hysteresis or a pattern") {
  const Wall sticky = floor_with("{receding: 40, advancing: 80}");
  CHECK(sticky.contact_angle == 60);
  CHECK(sticky.wetting->advancing(Vec3::Zero(), 0) == 80);
  CHECK(sticky.wetting->receding(Vec3::Zero(), 0) == 40);

  const Wall gradient = floor_with("70 - 20 * x / 1mm + t");
  CHECK_THAT(gradient.wetting->advancing({1e-3, 0, 0}, 2), WithinRel(52, 1e-12));
  CHECK_THAT(gradient.contact_angle, WithinRel(70, 1e-12));
}

TEST_CASE("a line follows Cox and Voinov from 1 nm, unless its wall slips or names another law") {
  using Kind = LineLaw::Kind;
  const auto law_of = [](const std::string& dynamic) {
    return floor_with("{angle: 30, dynamic: " + dynamic + "}").line_law;
  };
  for (const LineLaw& law : {floor_with("30").line_law, law_of("{cox_voinov: {}}")}) {
    CHECK(law.kind == Kind::cox_voinov);
    CHECK(law.microscopic_length == 1e-9);
  }
  CHECK_THAT(law_of("{cox_voinov: {microscopic_length: 1 um}}").microscopic_length, WithinRel(1e-6, 1e-12));
  CHECK(law_of("none").kind == Kind::constant);
  CHECK(law_of("{kistler: {}}").kind == Kind::kistler);
  CHECK(law_of("{friction: 100 cP}").kind == Kind::friction);
  CHECK_THAT(law_of("{friction: 100 cP}").friction, WithinRel(0.1, 1e-12));
  for (const char* setting : {"walls.0.slip=1um", "scheme=csf"})
    CHECK(parsed(sample_case, {setting}).walls[0].line_law.kind == Kind::constant);
  CHECK_NOTHROW(parsed(sample_case, {"scheme=csf", "walls.0.contact_angle={angle: 30, dynamic: none}"}));
  for (const char* dynamic :
       {"{}", "kistler", "{kistler: {}, friction: 1}", "{kistler: 3}", "{friction: 0}", "{friction: 1 mm}"})
    CHECK_THROWS_AS(law_of(dynamic), InputError);
}

TEST_CASE("a cap starts at the angle of its own place on a pattern") {
  const auto height = [](const std::string& angle) {
    return parsed(sample_case, {"walls.0.contact_angle=" + angle,
                                "fill.0={cap: {wall: floor, at: [5mm, 0, 0], volume: 1 uL}}"})
        .fills[0]
        .shape->bounds()
        .max()
        .z();
  };
  CHECK(height("x > 2mm ? 120 : 30") == height("120"));
}

TEST_CASE("an angular velocity needs its unit, unless it is zero") {
  const auto errors_for = [](const std::string& rate) {
    return errors_of(sample_case + "parameters: {bare: 40, double: 2 * 10 rpm, swing: 5 deg}",
                     {"walls.0.motion.angular_velocity=[0, 0, '" + rate + "']"});
  };
  for (const char* rate : {"40", "bare", "2 * pi * 50", "20 * t", "t < 0.5 ? 1 rpm : 40", "1 rpm + 5",
                           "40 * sind(360 deg * t)"}) {
    CHECK_THAT(errors_for(rate),
               ContainsSubstring("angular_velocity") && ContainsSubstring("rad/s, deg/s or rpm"));
  }
  for (const char* rate :
       {"0", "0 * bare", "double", "bare * 1 rad/s", "t < 0.5 ? 0 : 40 rad/s", "90 deg / 2 s",
        "swing * 50 * cos(50 * t)", "min(1 rpm, double * t) * sind(360 deg * t)"}) {
    CHECK(errors_for(rate) == "accepted");
  }
}

TEST_CASE("a stored case with a bare angular velocity is the same as one in degrees a second") {
  const std::string now =
      parsed(sample_case, {"walls.0.motion.angular_velocity=[0, 0, 40 deg/s]"}).resolved_yaml;
  const std::string stored = replace_all(now, "40 deg/s", "40");
  REQUIRE(stored != now);
  CHECK(changed_keys(stored, now).empty());
  CHECK_FALSE(changed_keys(stored, replace_all(now, "deg/s", "rad/s")).empty());
}

TEST_CASE("angular velocities are kept in radians") {
  for (const std::string rate : {"360 deg/s", "60 rpm", "1 rev/s", "6.283185307179586 rad/s"}) {
    const Case setup =
        parsed(sample_case, {"walls.0.motion={angular_velocity: [0, 0, " + rate + "], center: [1, 0, 0]}"});
    CHECK_THAT(setup.walls[0].motion->angular_velocity(0).z(), WithinRel(2 * pi, 1e-12));
    CHECK(setup.walls[0].motion->velocity(0) == Vec3::Zero());
    CHECK(setup.walls[0].motion->center == Vec3::UnitX());
  }
  CHECK_FALSE(parsed(sample_case, {"walls.0.motion.velocity=[0, 0, 0]"}).walls[0].motion);
}

TEST_CASE("a case is constant from the last change of anything that drives it") {
  const std::vector<std::pair<std::vector<std::string>, double>> expected{
      {{}, 0},
      {{"walls.0.motion.velocity=[1, 2, 0]"}, 0},
      {{"walls.0.motion.angular_velocity=[0, 0, 5 rpm]"}, 0},
      {{"walls.0.motion.velocity=['min(t, 0.3)', 0, 0]"}, 0.3},
      {{"walls.0.motion.velocity=[0, 0, 1e-6]"}, 1},
      {{"walls.0.motion.velocity=[0, 0, 't < 0.4 ? 1 : 0']"}, 0.4},
      {{"walls.0.motion.angular_velocity=[5 rpm, 0, 0]"}, 1},
      {{"walls.0.motion={velocity: [1, 0, 0], angular_velocity: [0, 't < 0.1 ? 9 rpm : 0', 0]}"}, 1},
      {{"walls.0.motion.velocity=[1, 0, 0]", "walls.0.contact_angle=x > 0 ? 50 : 60"}, 1},
      {{"walls.0.contact_angle=t > 0.2 && x > 5 ? 50 : 60"}, 0.2},
      {{"walls.0.contact_angle=60 - x * min(t / 0.5, 1)"}, 0.5},
      {{"walls.0.contact_angle=x - 7 < t ? 50 : 60"}, 1},
      {{"liquid.surface_tension=t < 0.6 ? 0.01 : 0.02"}, 0.6},
      {{needle}, 1},
      {{needle, "inlets.0.speed=t < 0.25 ? 1 : 0"}, 0.25},
      {{"gravity=[0, 0, 't < 0.7']"}, 0.7},
  };
  for (const auto& [settings, time] : expected) {
    CAPTURE(settings);
    CHECK_THAT(parsed(sample_case, settings).constant_from, WithinAbs(time, 1e-9));
  }
}

TEST_CASE("an inlet's speed becomes a flow rate, and it can stand in for the fill") {
  const Case setup = parsed(sample_case, {needle, "fill=null"});
  CHECK(setup.fills.empty());
  CHECK(setup.inlets.at(0).direction == -Vec3::UnitZ());
  CHECK_THAT(setup.inlets[0].flow_rate(0), WithinRel(pi * 0.25e-6 * 0.01, 1e-12));
  CHECK(parsed(sample_case, {needle, "fill=[]", "inlets.0.speed=null", "inlets.0.flow_rate=2 uL/s * t"})
            .inlets[0]
            .flow_rate(2) == 4e-9);
}

TEST_CASE("an inlet has a solid behind it") {
  const Case free = parsed(sample_case, {needle});
  REQUIRE(free.walls.size() == 2);
  CHECK(free.walls[1].name == "inlet_0");
  CHECK_THAT(free.walls[1].shape->distance({0, 0, 1.9e-3}), WithinRel(1e-4, 1e-9));
  CHECK(parsed(free.resolved_yaml).walls.size() == 2);

  const std::string rod = "{cylinder: {from: [0, 0, 2mm], to: [0, 0, 4mm], radius: 0.8mm}}";
  const std::string bore = "{cylinder: {from: [0, 0, 1mm], to: [0, 0, 5mm], radius: 0.5mm}}";
  CHECK(parsed(sample_case, {needle, "walls.1=" + rod}).walls.size() == 2);
  const Case tube =
      parsed(sample_case, {needle, "walls.1={contact_angle: 33, difference: [" + rod + ", " + bore + "]}"});
  CHECK(tube.walls.at(2).contact_angle == 33);
}

TEST_CASE("a liquid may thin with shear and vary in tension") {
  const Case::Liquid liquid =
      parsed(sample_case,
             {"liquid.viscosity={carreau: {zero_shear: 1 Pa s, infinite_shear: 1 cP, time: 2 s, index: 0.5}}",
              "liquid.surface_tension=0.01 + x + t / 100"})
          .liquid;
  CHECK(liquid.viscosity == 1);
  CHECK(liquid.carreau->infinite_shear == 1e-3);
  CHECK(liquid.carreau->time == 2);
  CHECK(liquid.carreau->index == 0.5);
  CHECK(liquid.varying_tension({1, 0, 0}, 0) == 1.01);
  CHECK_THAT(liquid.surface_tension, WithinRel(0.021, 1e-9));
  CHECK_FALSE(parsed(sample_case).liquid.varying_tension);
}

TEST_CASE("an earlier run is named by a path that holds from any folder") {
  const Case setup = parsed(sample_with("sphere: {center: [0, 0, 0], radius: 1 mm}", "from: ../settled"));
  CHECK(setup.fills.empty());
  CHECK(setup.earlier_runs.at(0).directory == std::filesystem::current_path() / "settled");
  CHECK_FALSE(setup.earlier_runs[0].velocity);
  CHECK(parse_case(setup.resolved_yaml, "a/b/case.yaml").earlier_runs.at(0).directory ==
        setup.earlier_runs[0].directory);
}

TEST_CASE("a stop condition names measurements") {
  const Case setup =
      parsed(sample_case, {"parameters.far=0.2mm", "probes.0={name: tip-1 a, point: [0, 0, 1]}",
                           "time.stop_when=floor.displacement_x > far && t > 1 || tip-1 a.pressure < "
                           "floor(volume) + floor.displacement_x"});
  const Case::StopCondition& stop = *setup.time.stop_when;
  CHECK(stop.names == std::vector<std::string>{"floor.displacement_x", "tip-1 a.pressure", "volume"});
  CHECK(stop.holds({3e-4, 9, 0}, 2));
  CHECK_FALSE(stop.holds({3e-4, 9, 0}, 0));
  CHECK_FALSE(stop.holds({NAN, 9, 0}, 2));
  CHECK(stop.holds({0, 9, 10.5}, 0));
  CHECK(setup.probes.at(0).point == Vec3::UnitZ());
}

TEST_CASE("checkpoints are spaced by durations") {
  CHECK(parsed(sample_case).output.checkpoint_every == 600);
  for (const std::string every : {"90 min", "1h30m", "90m", "5400", "1:30:00", "3 * 30 min"}) {
    CHECK(parsed(sample_case, {"output.checkpoint_every=" + every}).output.checkpoint_every == 5400);
  }
}

TEST_CASE("impossible physics is refused with its cause") {
  const std::vector<std::pair<std::string, std::string>> refusals{
      {"walls.0.contact_angle={advancing: 40, receding: 50}", "receding no larger than advancing"},
      {"walls.0.contact_angle={advancing: 60, receding: 50 + 20 * t}", "receding no larger than advancing"},
      {"walls.0.contact_angle={advancing: 190}", "from 0 to 180"},
      {"walls.0.contact_angle=90 + 200 * x / 1mm", "from 0 to 180"},
      {"walls.0.contact_angle={receding: 50}", "either angle, or advancing and receding"},
      {"walls.0.contact_angle={angle: 60, receding: 50}", "either angle, or advancing and receding"},
      {"walls.0.motion.angular_velocity=[0, 0, 5 Hz]", "it is a frequency"},
      {"walls.0.motion.velocity=[sqrt(0.5 - t), 0, 0]", "not finite at t = 0.5"},
      {"liquid.surface_tension=x", "expected zero or more"},
      {"liquid.viscosity={carreau: {zero_shear: 1, infinite_shear: 2, time: 1, index: 1}}", "no larger"},
      {"inlets.0={center: [0, 0, 0], direction: [0, 0, 1], radius: 1}",
       "'flow_rate', 'speed' or 'pressure' is missing"},
      {"inlets.0={center: [0, 0, 0], direction: [0, 0, 1], radius: 1, speed: 1, flow_rate: 1}",
       "only one of"},
      {"probes.0={name: floor, point: [0, 0, 0]}", "already taken"},
      {"time.stop_when=flor.height > 1", "the nearest is 'floor'"},
      {"time.stop_when=floor.height", "expected a condition"},
      {"time.stop_when=x > 1", "cannot depend on x"},
      {"output.checkpoint_every=0", "above zero"},
      {"fill.0.from=earlier", "already has the key 'from'"},
      {"fill.0={from: earlier, translate: [0, 0, 1]}", "remove 'translate'"},
      {"fill=null", "'fill' is missing"},
  };
  for (const auto& [setting, cause] : refusals)
    CHECK_THAT(errors_of(sample_case, {setting}), ContainsSubstring(cause));
}

TEST_CASE("csf refuses by name what the paper does not have") {
  const std::vector<std::pair<std::string, std::string>> refusals{
      {"walls.0.contact_angle={advancing: 60, receding: 50}", "contact angle hysteresis"},
      {"walls.0.contact_angle=60 + t", "contact angle that varies"},
      {"walls.0.contact_angle={angle: 9, dynamic: {cox_voinov: {microscopic_length: 1nm}}}",
       "dynamic contact"},
      {"walls.0.motion.velocity=[1, 0, 0]", "moving walls"},
      {needle, "inlets"},
      {"liquid.viscosity={carreau: {zero_shear: 1, time: 1, index: 1}}", "Carreau"},
      {"liquid.surface_tension=1 + x", "surface tension that varies"},
      {"time.settle_first=true", "settle_first"},
  };
  for (const auto& [setting, name] : refusals) {
    CHECK_THAT(errors_of(sample_case, {"scheme=csf", setting}), ContainsSubstring("csf has no " + name));
  }
  CHECK(errors_of(sample_case, {"scheme=csf", "probes.0.point=[0, 0, 0]", "time.stop_when=t > 1",
                                "fill.1.from=x"}) == "accepted");
}

TEST_CASE("only a change of meaning is a changed key") {
  using Keys = std::vector<std::string>;
  const std::string text =
      "parameters: {R: 1 mm, T: 1 s}\ngravity: [0, 0, -t / 2 ms]\noutput: {every: 0.1}\n" +
      replace_all(sample_with("radius: 1 mm", "radius: R"), "end: 1 s", "end: T");
  const auto changed = [&](const Keys& settings) {
    return changed_keys(parsed(text).resolved_yaml, parsed(text, settings).resolved_yaml);
  };
  CHECK(
      changed({"spacing=100 um", "liquid.viscosity=50 cP", "fill.0.sphere.radius=3 * R / 3",
               "gravity.2=-t/0.002", "time.stop_when_steady=no", "probes=[]", "output.checkpoint_every=600"})
          .empty());
  CHECK(changed({"parameters.T=2"}) == Keys{"time.end"});
  CHECK(changed({"parameters.R=2mm"}) == Keys{"fill.fill_0.sphere.radius"});
  CHECK(changed({"gravity=[1, 0, t / 2 ms]", "walls.0.contact_angle=61"}) ==
        Keys{"gravity", "walls.floor.contact_angle"});
  CHECK(changed({"time.max_step=1", "walls=[]"}) == Keys{"walls", "time.max_step", "csf.smoothing_ratio"});
}
