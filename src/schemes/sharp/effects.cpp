// The one list of effects. Each is the file of its name in effects/, and gives null unless the case asks for
// it.

#include "schemes/sharp/effect.hpp"

namespace isph::sharp {

std::unique_ptr<Effect> make_varying_tension(const Setting& setting);
std::unique_ptr<Effect> make_dynamic_angle(const Setting& setting);
std::unique_ptr<Effect> make_free_bodies(const Setting& setting);
std::unique_ptr<Effect> make_moving_walls(const Setting& setting);
std::unique_ptr<Effect> make_seal(const Setting& setting);
std::unique_ptr<Effect> make_room(const Setting& setting);
std::unique_ptr<Effect> make_inlets(const Setting& setting);
std::unique_ptr<Effect> make_carreau(const Setting& setting);
std::unique_ptr<Effect> make_reservoirs(const Setting& setting);
std::unique_ptr<Effect> make_gas(const Setting& setting);
std::unique_ptr<Effect> make_carried(const Setting& setting);
std::unique_ptr<Effect> make_carried_viscosity(const Setting& setting);
std::unique_ptr<Effect> make_carried_tension(const Setting& setting);
std::unique_ptr<Effect> make_yield_stress(const Setting& setting);
std::unique_ptr<Effect> make_evaporation(const Setting& setting);
std::unique_ptr<Effect> make_deposits(const Setting& setting);
std::unique_ptr<Effect> make_surfactant(const Setting& setting);

Effects make_effects(const Setting& setting) {
  Effects effects;
  // `room` must see the pressure's source before the inlets change it, and
  // a liquid that thins must see that source afterwards. Free bodies have their velocities before the walls
  // move. What is carried is put right before particles dry, and those leave their solute before they go.
  for (const auto make :
       {make_carried_viscosity, make_varying_tension, make_dynamic_angle, make_free_bodies, make_moving_walls,
        make_seal, make_room, make_inlets, make_carreau, make_yield_stress, make_reservoirs, make_gas,
        make_carried, make_evaporation, make_deposits, make_surfactant, make_carried_tension}) {
    if (std::unique_ptr<Effect> effect = make(setting)) effects.push_back(std::move(effect));
  }
  return effects;
}

}  // namespace isph::sharp
