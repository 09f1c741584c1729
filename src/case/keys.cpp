#include "case/keys.hpp"

#include <algorithm>
#include <stdexcept>

#include "case/key_table.hpp"

namespace isph::key_table {
namespace {

constexpr Text zero = "[0, 0, 0]";
constexpr Text name_help =
    "A letter, then letters, digits, spaces, `_` and `-`. `--set` and the measurements know the entry by it.";
constexpr Expected contact_angle = expect::angle.between(0, 180);
constexpr Expected size = expect::length.positive();

std::vector<KeyGroup> top_level() {
  ValueForm gas = word({"none"});
  gas.group = "gas";
  constexpr Expected absolute = expect::pressure.positive().like("1 atm");
  constexpr Text from_heading = "as in the heading or the cells; else SI or degrees";
  return {
      {"case",
       "The top level",
       {
           optional("scheme", word({"sharp", "csf"}), "`csf` is the published method and nothing more.",
                    "sharp"),
           implied(
               "geometry", word({"3d", "axisymmetric", "planar"}),
               "With the symmetry, only the section y = 0 need be simulated. The axis is z. `sharp` only.",
               "`3d`"),
           optional("tables", list("table"), "Measured curves, which formulas call by name."),
           optional("parameters", {Kind::parameters}, "For use in formulas. Each may use those above it."),
           required("liquid", map("liquid", "name"), "The liquid's properties, or its name."),
           required(
               "spacing", number(size),
               "The distance between particles. Halving it makes eight times as many, or four in a section."),
           required("time", map("time"), "When the run ends."),
           optional("output", map("output"), "What is written, and where.", "{}"),
           optional("gravity", vector(expect::acceleration, "t"), "The body force on each unit of mass.",
                    zero),
           implied("gas", gas, "What closed pockets hold. With `none` they are empty. `sharp` only.", "`{}`"),
           optional("domain", map("domain"),
                    "The box that the liquid lives in. Without it space has no end."),
           optional("walls", list("wall"), "The solids."),
           optional("inlets", list("inlet"), "Discs through which liquid enters. `sharp` only."),
           optional("probes", list("probe"),
                    "Points at which pressure and velocity are measured, and lines for the level."),
           implied("fill", list("fill"), "Where the liquid starts: in any of these and in no wall.",
                   "required without `inlets`", Need::required_unless_implied),
           optional("heat", map("heat"), "The liquid carries and conducts heat. `sharp` only."),
           optional("solutes", list("solute"), "What is dissolved or suspended in it. `sharp` only."),
           optional("evaporation", map("evaporation"), "How it dries. `sharp` only."),
           optional("surfactant", map("surfactant"),
                    "A layer on its surface that does not dissolve. `sharp` only."),
           optional("csf", map("csf"), "Settings of the scheme `csf`, which `sharp` ignores.", "{}"),
       }},
      {"time",
       "time",
       {
           required("end", number(expect::time.positive()), "The time at which the run ends."),
           optional("max_step", number(expect::time.positive()), "An upper limit on the time step."),
           optional(
               "long_steps", {Kind::flag},
               "Lets the steps of `sharp` grow past the capillary limit while the liquid is all but at rest.",
               "true"),
           optional(
               "stop_when_steady", {Kind::flag},
               "Ends the run once the liquid has settled, but never while an input still varies in time.",
               "false"),
           optional("stop_when", {Kind::text},
                    "Ends the run once this condition holds. It may use measurements, parameters and `t`, as "
                    "in `floor.displacement_x > 0.2mm`."),
           optional("settle_first", {Kind::flag},
                    "Reaches equilibrium with added damping before t = 0. `sharp` only.", "false"),
       }},
      {"gas",
       "gas",
       {
           optional("pressure", number(absolute),
                    "Of the open gas, absolute. A pocket closes at this pressure.", "1 atm"),
           optional("exponent", number(expect::plain.between(1, 2)),
                    "A pocket keeps pressure x volume^exponent: 1 is isothermal, and 1.4 adiabatic air.",
                    "1"),
           implied(
               "initial_pressure", number(absolute, "xyz"),
               "Of the pockets that are there at t = 0, absolute. A formula is read at each one's centroid.",
               "`pressure`"),
       }},
      {"table",
       "tables[]",
       {
           required("name", {Kind::text}, "With `pulse`, a formula may use `pulse(t)`."),
           required("file", {Kind::text}, "A CSV file, relative to the case file."),
           implied("argument", {Kind::text}, "The column of the argument: its heading, or its number from 1.",
                   "the first of two"),
           implied("value", {Kind::text}, "The column of the values.", "the second of two"),
           implied("argument_unit", {Kind::text}, "Such as `us`.", from_heading),
           implied("value_unit", {Kind::text}, "Such as `kPa`, or `1` for plain numbers.", from_heading),
       }},
      {"domain",
       "domain",
       {
           optional(
               "min", vector(expect::length),
               "The lower corner. Fills are cut off there, and liquid that leaves is removed and counted."),
           optional("max", vector(expect::length), "The upper corner."),
           optional("periodic", {Kind::axes},
                    "Along each, the domain must be a whole number of spacings, at least two."),
           optional("mirror", {Kind::axes}, "Each has a plane of symmetry at `min`."),
       }},
      {"output",
       "output",
       {
           implied("every", number(expect::time.positive()), "The time between snapshots.",
                   "`time.end` / 20"),
           implied("series_every", number(expect::time.positive()), "The time between rows of measurements.",
                   "`every` / 10"),
           optional("checkpoint_every", number(expect::time.positive().like("10 min or 1h30m")),
                    "The wall time between checkpoints. It may be written as `1h30m` or `1:30:00`.",
                    "10 min"),
           implied(
               "directory", {Kind::text},
               "The folder for the results, relative to the case file; in `--set`, to the working folder.",
               "`results/<file name without its extension>` in the working folder"),
       }},
      {"csf",
       "csf",
       {
           implied("smoothing_ratio", number(expect::plain.between(1, 4)),
                   "The smoothing length h, in spacings.", "2.5 with walls and surface tension, else 2"),
           optional("normal_threshold", number(expect::plain.between(0, 1)),
                    "Surface normals shorter than this, in units of 1/h, are discarded.", "0.2"),
       }},
  };
}

std::vector<KeyGroup> liquid() {
  std::vector<std::string> names;
  for (const NamedLiquid& named : named_liquids()) names.emplace_back(named.name);
  ValueForm viscosity = law(expect::viscosity.not_negative(), "");
  viscosity.group = "viscosity";
  constexpr Text named = "required without `name`";
  constexpr Need need = Need::required_unless_implied;
  return {
      {"liquid",
       "liquid",
       {
           optional("name", word(names), "Supplies the properties that are not given beside it."),
           implied("density", number(expect::density.positive()), "The mass of a unit of volume.", named,
                   need),
           implied("viscosity", viscosity, "Dynamic, not kinematic: write `350 cSt * 970 kg/m^3` for an oil.",
                   named, need),
           implied("surface_tension", law(expect::tension.not_negative()),
                   "One that varies drives Marangoni flow, in `sharp` only.", named, need),
       }},
      {"viscosity",
       "liquid.viscosity",
       {
           optional("carreau", map("carreau"), "A viscosity that depends on the shear rate. `sharp` only."),
           optional("herschel_bulkley", map("herschel_bulkley"),
                    "A liquid with a yield stress. `sharp` only."),
       }},
      {"herschel_bulkley",
       "liquid.viscosity.herschel_bulkley",
       {
           required("yield_stress", number(expect::pressure.positive().like("20 Pa")),
                    "Under a smaller shear stress it does not flow."),
           required("consistency", number(expect::anything.positive().like("2 Pa s")),
                    "The stress beyond that is this times the shear rate to the power `index`. For an index "
                    "n other than 1, give the number of Pa s^n."),
           optional("index", number(expect::plain.between(0.1, 2)), "1 is Bingham's liquid.", "1"),
       }},
      {"carreau",
       "liquid.viscosity.carreau",
       {
           required("zero_shear", number(expect::viscosity.positive()), "The viscosity at rest."),
           optional("infinite_shear", number(expect::viscosity.not_negative()),
                    "The viscosity in fast shear; no larger than `zero_shear`.", "0"),
           required("time", number(expect::time.not_negative()),
                    "Thinning begins at a shear rate of one over this."),
           required("index", number(expect::plain.between(0, 2)),
                    "The power-law index: 1 is Newtonian, and less is shear-thinning."),
       }},
  };
}

std::vector<KeyGroup> walls() {
  const ValueForm angle = number(contact_angle, "xyzt");
  ValueForm wetting = angle;
  wetting.group = "contact_angle";
  wetting.shorthand = "advancing";
  ValueForm slip = number(expect::length.not_negative().like("1 um, or none or free"));
  slip.words = {"none", "free"};
  ValueForm dynamic = word({"none"});
  dynamic.group = "dynamic";
  ValueForm solid = vector(expect::length);
  solid.words = {"none"};
  return {
      {"wall",
       "walls[]",
       {
           implied("name", {Kind::text}, name_help, "`wall_0`, `wall_1`, ..."),
           optional("contact_angle", wetting,
                    "Measured through the liquid. A formula's place is in the wall's own frame. `csf` takes "
                    "one constant angle.",
                    "90"),
           optional("slip", slip, "The Navier slip length. `csf` takes `none`.", "none"),
           optional("motion", map("motion"), "A rigid motion. `sharp` only."),
           optional("solid", solid,
                    "For an open mesh: a point on its solid side, or `none` for a sheet with two sides."),
           optional("solid_angle", number(contact_angle),
                    "Replaces the angle that `csf` takes from its calibration table."),
       },
       true},
      {"contact_angle",
       "walls[].contact_angle",
       {
           optional("angle", angle, "The angle of a wall without hysteresis. Give this or `advancing`."),
           optional("advancing", angle, "The contact line advances at this angle."),
           implied(
               "receding", angle,
               "The line recedes at this angle, and stays put between the two. No larger than `advancing`.",
               "`advancing`"),
           implied("dynamic", dynamic,
                   "How the angle depends on the speed of the line: one law, or `none` for a constant angle.",
                   "`cox_voinov`; `none` on a wall that slips, and with `csf`"),
       }},
      {"dynamic",
       "walls[].contact_angle.dynamic",
       {
           optional("cox_voinov", map("cox_voinov"), "The law of Cox and Voinov."),
           optional("kistler", map("kistler"),
                    "Kistler's fit to Hoffman's measurements. It has no keys: write `{}`."),
           optional("friction", number(expect::viscosity.positive().like("0.1 Pa s")),
                    "The drag on each length of the line, for each unit of its speed."),
       }},
      {"cox_voinov",
       "walls[].contact_angle.dynamic.cox_voinov",
       {
           optional("microscopic_length", number(size.like("1 nm")),
                    "The distance from the line at which the static angle holds.", "1 nm"),
       }},
      {"kistler", "walls[].contact_angle.dynamic.kistler", {}},
      {"motion",
       "walls[].motion",
       {
           optional("velocity", vector(expect::speed, "t"), "Of the point `center`.", zero),
           optional(
               "angular_velocity", vector(expect::angular_velocity, "t"),
               "By the right-hand rule. Unless it is 0 it needs its unit, such as `rad/s`, `deg/s` or `rpm`.",
               zero),
           implied("center", vector(expect::length), "The point that the wall turns about, at t = 0.",
                   "the origin; a free body has its centre of mass"),
           optional("free", map("free"),
                    "Forces move the wall, from the velocities above. Each copy by `repeat` is a body of its "
                    "own."),
       }},
      {"free",
       "walls[].motion.free",
       {
           optional("density", number(expect::density.positive()), "Uniform. Give this or `mass`."),
           optional(
               "mass", number(expect::mass.positive()),
               "Like the force and the spring, of the whole body: mirror images included, over one period."),
           optional("locked", {Kind::axes}, "Along each, it keeps its starting velocity."),
           optional("locked_rotation", {Kind::axes}, "Round each, it keeps its starting rate of turning."),
           optional("force", vector(expect::force, "t"), "From outside, on the centre of mass.", zero),
           optional("spring", map("spring"), "It pulls on the centre of mass."),
           optional("friction", number(expect::plain.between(0, 10)),
                    "Coulomb's coefficient where it touches a solid. Of two free bodies the lesser counts.",
                    "0.3"),
       }},
      {"spring",
       "walls[].motion.free.spring",
       {
           required("stiffness", number(expect::tension.positive().like("1 N/m")),
                    "The same in all directions."),
           implied("anchor", vector(expect::length), "Where it is slack.", "the centre of mass at t = 0"),
       }},
  };
}

std::vector<KeyGroup> sources_and_probes() {
  return {
      {"fill",
       "fill[]",
       {
           implied("name", {Kind::text}, name_help, "`fill_0`, `fill_1`, ..."),
           implied("velocity", vector(expect::speed, "xyz"), "At t = 0.",
                   "zero; with `from`, the saved velocity"),
           optional("volume", number(expect::volume.positive()),
                    "The shape grows or shrinks until it holds this much liquid, to one particle."),
           optional("from", {Kind::text},
                    "In place of a shape: the folder of an earlier run, whose last state is taken."),
           optional(
               "cap", map("cap"),
               "In place of a shape: a spherical cap on a wall, or a cylindrical one in a periodic slab."),
       },
       true},
      {"cap",
       "fill[].cap",
       {
           required("wall", {Kind::text}, "The name of the wall."),
           optional("at", vector(expect::length), "The cap is centred on the wall's nearest point to this.",
                    zero),
           required("volume", number(expect::volume.positive()),
                    "Of the simulated part. It is met to one particle."),
           implied("angle", number(expect::angle.between(1, 180)), "The angle at which it starts.",
                   "the wall's angle there; half way between `advancing` and `receding`"),
       }},
      {"inlet",
       "inlets[]",
       {
           implied("name", {Kind::text}, name_help, "`inlet_0`, `inlet_1`, ..."),
           required("center", vector(expect::length), "Of the disc."),
           required("direction", vector(expect::anything), "Of the flow; its length does not matter."),
           required("radius", number(size), "Of the disc."),
           optional("flow_rate", number(expect::flow_rate, "t"),
                    "Through the whole disc, mirror images included. A negative rate draws liquid back. Give "
                    "this, `speed` or `pressure`."),
           optional("speed", number(expect::speed, "t"), "Through the part of the disc that no wall covers."),
           optional("pressure", number(expect::pressure, "t"),
                    "Makes it a reservoir: at its centre, over that of the open gas. Liquid enters or leaves "
                    "as it will."),
       }},
      {"probe",
       "probes[]",
       {
           implied("name", {Kind::text}, name_help, "`probe_0`, `probe_1`, ..."),
           required("point", vector(expect::length), "Fixed in space."),
           optional("to", vector(expect::length),
                    "The end of a line from `point`, along which the liquid's `level` is measured."),
       }},
  };
}

std::vector<KeyGroup> shapes() {
  const ValueForm point = vector(expect::length);
  const ValueForm direction = vector(expect::anything);
  return {
      {"shape",
       "A shape",
       {
           optional("sphere", map("sphere"), "A ball."),
           optional("ellipsoid", map("ellipsoid"), "With its axes along x, y and z."),
           optional("box", map("box"), "With its edges along x, y and z."),
           optional("cylinder", map("cylinder"), "With flat ends."),
           optional("plane", map("plane"), "Everything behind the normal."),
           optional("mesh", map("mesh", "file"), "Triangles from a file."),
           optional("formula", map("formula"), "The points of a box at which a condition holds."),
           optional("union", list("shape"), "Everything in any of the shapes."),
           optional("intersection", list("shape"), "Everything in all of the shapes."),
           optional("difference", list("shape"), "The first shape without the others."),
           optional("repeat", map("repeat"), "Beside a shape: copies it on a grid."),
           optional("rotate", map("rotate"), "Beside a shape: turns it, after `repeat`."),
           optional("translate", point, "Beside a shape: shifts it, after `rotate`."),
       }},
      {"sphere",
       "sphere",
       {required("center", point, "Its middle."), required("radius", number(size), "Half its diameter.")}},
      {"ellipsoid",
       "ellipsoid",
       {required("center", point, "Its middle."),
        required("radii", vector(size), "Half its extent along x, y and z.")}},
      {"box",
       "box",
       {required("min", point, "The lower corner."), required("max", point, "The upper corner.")}},
      {"cylinder",
       "cylinder",
       {
           required("from", point, "The centre of one end."),
           required("to", point, "The centre of the other end."),
           required("radius", number(size), "Half its diameter."),
       }},
      {"plane",
       "plane",
       {
           required("point", point, "Any point on it."),
           required("normal", direction, "Points out of the shape; its length does not matter."),
       }},
      {"mesh",
       "mesh",
       {
           required("file", {Kind::text},
                    "An STL, OBJ or PLY file, relative to the case file. A fill needs one that is closed, by "
                    "itself or by walls and mirror planes."),
           optional("scale", number(size),
                    "The length of one unit of the file: `mm`, `1 mm` or `0.001` for a file in millimetres.",
                    "1"),
       }},
      {"formula",
       "formula",
       {
           required("inside", number(expect::anything, "xyz"),
                    "A condition, such as `z < 1mm * cos(x / 2mm)`."),
           required("min", point, "The lower corner of the box."),
           required("max", point, "The upper corner of the box."),
       }},
      {"repeat",
       "repeat",
       {
           required("count", vector(expect::plain.between(1, 1e6)),
                    "Whole numbers of copies along x, y and z, the shape itself included."),
           required("pitch", point, "The distance from one copy to the next along x, y and z."),
       }},
      {"rotate",
       "rotate",
       {
           required("axis", direction, "The turn follows the right-hand rule."),
           required("angle", number(expect::angle), "Of the turn."),
           optional("about", point, "A point on the axis.", zero),
       }},
  };
}

}  // namespace
}  // namespace isph::key_table

namespace isph {

const std::vector<KeyGroup>& key_groups() {
  static const std::vector<KeyGroup> groups = [] {
    std::vector<KeyGroup> all;
    for (const auto part : {key_table::top_level, key_table::liquid, key_table::walls,
                            key_table::sources_and_probes, key_table::transport, key_table::shapes}) {
      std::ranges::move(part(), std::back_inserter(all));
    }
    return all;
  }();
  return groups;
}

const KeyGroup& key_group(std::string_view name) {
  const auto group = std::ranges::find(key_groups(), name, &KeyGroup::name);
  if (group == key_groups().end()) throw std::logic_error("no group of keys is called " + std::string(name));
  return *group;
}

const KeyDescription& root_key() {
  static const KeyDescription root = key_table::required("", key_table::map("case"), "");
  return root;
}

std::vector<const KeyDescription*> KeyGroup::all_keys() const {
  std::vector<const KeyDescription*> all;
  all.reserve(keys.size());
  for (const KeyDescription& key : keys) all.push_back(&key);
  if (holds_shape) std::ranges::copy(key_group("shape").all_keys(), std::back_inserter(all));
  return all;
}

}  // namespace isph
