// What the liquid carries, and loses as vapour. As in conditions.hpp, `Case` holds these in SI and `Model` in
// solver units. Kelvins and moles are the same in both.

#pragma once

#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "isph/core/scales.hpp"
#include "isph/physics/conditions.hpp"

namespace isph {

inline constexpr int most_solutes = 7;
/// The temperature, and then each solute's concentration.
using LocalState = std::array<double, 1 + most_solutes>;
using OfState = std::function<double(const Vec3& point, double time, const LocalState& state)>;

/// What passes into the liquid through a unit of area: flux + transfer (value - the liquid's own there).
struct Exchange {
  /// Empty if there is no transfer.
  OfPlaceAndTime value = {};
  /// A speed. Infinity holds the value.
  double transfer = HUGE_VAL;
  /// A value times a speed. May be empty.
  OfPlaceAndTime flux = {};
  /// If positive, the transfer is this times the vapour's, since still gas conducts heat as it does vapour.
  double vapour_share = 0;
};

/// Heat, as a temperature, or a solute, as a mass in each volume.
struct Carried {
  /// Empty for heat.
  std::string name;
  /// In a LocalState.
  int slot = 0;
  double diffusivity = 0;
  OfPlaceAndTime initial = {};
  Exchange surface = {};
  /// By name. Points are in the wall's own frame. Nothing passes the others.
  std::map<std::string, Exchange> walls = {};
  /// By name. The others bring the initial value at their centre.
  std::map<std::string, OfTime> inlets = {};
  /// Of heat: the energy that warms a unit of volume by a kelvin,
  double capacity = 1;
  /// and the latent heat of a volume over that.
  double latent_cooling = 0;
  /// Of a solute: beside a wall, what is over this stays there.
  double deposit_above = HUGE_VAL;

  [[nodiscard]] bool is_heat() const { return slot == 0; }
  [[nodiscard]] Dimension dimension() const {
    return is_heat() ? dimension::temperature : dimension::density;
  }
};

/// Vapour that diffuses through still gas.
struct Vapour {
  double diffusivity = 0;
  /// Its mass in each volume, at the surface and far away.
  OfState saturation = {};
  double far_density = 0;
  /// Of the gas, and of a liquid that carries no heat.
  double temperature = 0;
  /// In a planar case: from the liquid to where the vapour has its far density.
  double distance = 0;
};

/// It has one of the two.
struct Evaporation {
  /// The mass that leaves a unit of area in a unit of time.
  OfState flux = {};
  std::optional<Vapour> vapour = std::nullopt;
};

/// It does not dissolve. Concentrations are moles on each area.
struct Surfactant {
  OfPlaceAndTime initial = {};
  /// Along the surface.
  double diffusivity = 0;
  /// What the tension falls by for each unit of concentration, while that is small.
  double slope = 0;
  /// Of Langmuir's law. Infinity makes the law linear.
  double saturation = HUGE_VAL;
  /// A layer that is pressed harder collapses, and the tension stays at this.
  double least_tension = 0;

  [[nodiscard]] double tension_at(double concentration, double clean_tension) const {
    const double cover = std::min(concentration / saturation, 1.0);
    const double fall = cover > 0 ? -slope * saturation * std::log1p(-cover) : slope * concentration;
    return std::max(clean_tension - fall, std::min(least_tension, clean_tension));
  }
  /// Minus the change of the tension with the logarithm of the concentration.
  [[nodiscard]] double elasticity_at(double concentration, double clean_tension) const {
    return tension_at(concentration, clean_tension) > least_tension
               ? slope * concentration / (1 - concentration / saturation)
               : 0;
  }
};

/// The laws of a case that have to do with any of these.
struct Transport {
  /// Heat is first, if there is any.
  std::vector<Carried> carried = {};
  std::optional<Evaporation> evaporation = std::nullopt;
  std::optional<Surfactant> surfactant = std::nullopt;
  /// Each is empty unless it depends on what is carried.
  OfState tension = {};
  OfState viscosity = {};
  /// The parts of all these laws that vary in time, each over its range in the run.
  std::vector<OfTime> signals = {};

  [[nodiscard]] bool any() const { return !carried.empty() || evaporation || surfactant; }
  [[nodiscard]] bool has_heat() const { return !carried.empty() && carried.front().is_heat(); }
  [[nodiscard]] bool has_solutes() const { return !carried.empty() && !carried.back().is_heat(); }
  [[nodiscard]] bool sets_tension() const { return tension || surfactant; }
  [[nodiscard]] LocalState initial_state(const Vec3& point) const {
    LocalState state{};
    for (const Carried& one : carried) state.at(one.slot) = one.initial(point, 0);
    return state;
  }
};

}  // namespace isph
