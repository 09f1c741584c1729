#include "case/key_table.hpp"

namespace isph::key_table {
namespace {

constexpr Text of_named_liquid = "that of the named liquid";

/// The names of the groups of one kind of carried quantity, and their titles.
struct BoundaryGroups {
  Text surface, surface_title;
  Text wall, wall_title;
  Text inlet, inlet_title;
};

void add_boundaries(std::vector<KeyGroup>& groups, const BoundaryGroups& names, const Expected& value,
                    const Expected& flux, const Expected& transfer) {
  std::vector<KeyDescription> exchange{
      optional("value", number(value, "xyzt"),
               "It is held at this; with `transfer`, this is the value outside."),
      optional("transfer", number(transfer.positive()),
               "The flux for each unit by which `value` is the greater."),
      optional("flux", number(flux, "xyzt"), "Into the liquid. It adds to that of `transfer`."),
  };
  groups.push_back({names.surface, names.surface_title, exchange});
  exchange.insert(exchange.begin(),
                  required("name", {Kind::text}, "Of the wall. A formula's place is in its own frame."));
  groups.push_back({names.wall, names.wall_title, exchange});
  groups.push_back({names.inlet,
                    names.inlet_title,
                    {required("name", {Kind::text}, "Of the inlet."),
                     required("value", number(value, "t"), "Of the liquid that enters.")}});
}

constexpr Text surface_help = "What passes the free surface. Without it nothing does.";
constexpr Text walls_help = "What passes the walls. Nothing passes one that is not listed.";
constexpr Text inlets_help = "One that is not listed brings the initial value at its centre.";

void add_heat(std::vector<KeyGroup>& groups) {
  constexpr Need need = Need::required_unless_implied;
  groups.push_back(
      {"heat",
       "heat",
       {
           optional("initial", number(expect::temperature, "xyz"), "The temperature at t = 0.", "20 degC"),
           implied("conductivity", number(expect::conductivity.not_negative()), "Of the liquid.",
                   of_named_liquid, need),
           implied("specific_heat", number(expect::specific_heat.positive()), "Of a unit of its mass.",
                   of_named_liquid, need),
           implied("latent_heat", number(expect::latent_heat.not_negative()),
                   "What a unit of mass takes as it evaporates. It is required with `evaporation`.",
                   of_named_liquid),
           optional("surface", map("heat_surface", "value"), surface_help),
           optional("walls", list("heat_wall"), walls_help),
           optional("inlets", list("heat_inlet"), inlets_help),
       }});
  add_boundaries(groups,
                 {"heat_surface", "heat.surface", "heat_wall", "heat.walls[]", "heat_inlet", "heat.inlets[]"},
                 expect::temperature, expect::heat_flux, expect::heat_transfer);
}

void add_solutes(std::vector<KeyGroup>& groups) {
  constexpr Expected concentration = expect::density.not_negative().like("10 g/L");
  groups.push_back(
      {"solute",
       "solutes[]",
       {
           required("name", {Kind::text}, "Formulas know its concentration by this. There may be seven."),
           required("diffusivity", number(expect::diffusivity.not_negative()), "In the liquid."),
           optional("initial", number(concentration, "xyz"), "The mass in each volume at t = 0.", "0"),
           optional("deposit_above", number(concentration.positive()),
                    "Beside a wall, what is over this concentration stays there as a deposit."),
           optional("surface", map("solute_surface", "value"), surface_help),
           optional("walls", list("solute_wall"), walls_help),
           optional("inlets", list("solute_inlet"), inlets_help),
       }});
  add_boundaries(groups,
                 {"solute_surface", "solutes[].surface", "solute_wall", "solutes[].walls[]", "solute_inlet",
                  "solutes[].inlets[]"},
                 concentration, expect::mass_flux, expect::speed.like("1 um/s"));
}

void add_evaporation(std::vector<KeyGroup>& groups) {
  constexpr Need need = Need::required_unless_implied;
  groups.push_back(
      {"evaporation",
       "evaporation",
       {
           optional("flux", law(expect::mass_flux),
                    "What leaves the surface. A negative one condenses. Give this or `diffusion`."),
           optional("diffusion", map("diffusion"),
                    "The vapour diffuses through still gas, with no wall or one plane."),
       }});
  groups.push_back(
      {"diffusion",
       "evaporation.diffusion",
       {
           required(
               "humidity", number(expect::plain.between(0, 2)),
               "Far away, as a share of the pure liquid's saturation at `temperature`. Over 1 it condenses."),
           optional("temperature", number(expect::temperature),
                    "Of the gas far away. Without `heat` it is `T` in `saturation` too.", "20 degC"),
           implied("diffusivity", number(expect::diffusivity.positive().like("2.4e-5 m^2/s")),
                   "Of the vapour in the gas.", of_named_liquid, need),
           implied("saturation", law(expect::density.not_negative().like("0.0173 kg/m^3"), ""),
                   "The vapour's mass in each volume at the surface.", of_named_liquid, need),
           optional("conductivity", number(expect::conductivity.not_negative()),
                    "Of the gas, which warms the liquid if `heat` has no `surface` and no `walls`.",
                    "0.026 W/m/K"),
           optional(
               "distance", number(expect::length.positive().like("10 cm")),
               "From the liquid to where the humidity holds. A planar case needs it, and no other takes it."),
       }});
}

void add_surfactant(std::vector<KeyGroup>& groups) {
  groups.push_back(
      {"surfactant",
       "surfactant",
       {
           required("initial", number(expect::coverage.not_negative(), "xyz"), "On the surface at t = 0."),
           optional("diffusivity", number(expect::diffusivity.not_negative()), "Along the surface.", "0"),
           optional("linear", map("linear"), "The tension falls in proportion. Give this or `langmuir`."),
           optional("langmuir", map("langmuir"),
                    "The tension changes by R T saturation ln(1 - concentration / saturation)."),
           implied("least_tension", number(expect::tension.positive().like("25 mN/m")),
                   "The layer collapses at this tension, which then falls no further.",
                   "a third of the liquid's"),
       }});
  groups.push_back(
      {"linear",
       "surfactant.linear",
       {required("slope", number(expect::molar_energy.not_negative()),
                 "The fall of the tension for each unit of concentration; R T for a dilute layer.")}});
  groups.push_back(
      {"langmuir",
       "surfactant.langmuir",
       {required("saturation", number(expect::coverage.positive()), "The concentration of a full layer."),
        optional("temperature", number(expect::temperature), "T in the law.", "20 degC")}});
}

}  // namespace

std::vector<KeyGroup> transport() {
  std::vector<KeyGroup> groups;
  for (const auto add : {add_heat, add_solutes, add_evaporation, add_surfactant}) add(groups);
  return groups;
}

}  // namespace isph::key_table
