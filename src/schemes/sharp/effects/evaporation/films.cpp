#include "schemes/sharp/effects/evaporation/films.hpp"

#include "schemes/sharp/transport/areas.hpp"

namespace isph::sharp {
namespace {

/// Volume over free area: that of a cap three spacings high. A thinner one loses its pins.
constexpr double film_thickness = 1.5;

struct BodySums {
  double volume = 0;
  double left = 0;
  double of_film = 0;
  double area = 0;
  double drying = 0;
  /// Over the markers near a wall: their area, and that times their slope and times the receding angle.
  double by_wall = 0;
  double slope = 0;
  double receding = 0;

  void operator+=(const BodySums& other) {
    volume += other.volume;
    left += other.left;
    of_film += other.of_film;
    area += other.area;
    drying += other.drying;
    by_wall += other.by_wall;
    slope += other.slope;
    receding += other.receding;
  }

  [[nodiscard]] bool is_film() const {
    if (2 * of_film > volume) return drying >= 0 || left < volume;
    // A cap's mean slope is two thirds of its angle, so one that recedes has the lesser.
    return drying > 0 && volume < film_thickness * area && 2 * by_wall > area && receding < slope;
  }
};

}  // namespace

void dry_films_in_place(const Geometry& geometry, Properties& properties, Scalars& is_film) {
  const Surface& surface = geometry.surface;
  std::vector<BodySums> bodies;
  geometry.bodies.sum(bodies, BodySums{}, [&](int a) {
    const double volume = geometry.particles.volume[a];
    BodySums own{volume, volume * geometry.particles.fullness(a), volume * is_film[a],
                 volume * free_area(geometry, a), volume * properties.drying[a]};
    if (surface.contacts.wall[a] < 0) return own;
    own.by_wall = own.area;
    own.slope =
        own.area * std::acos(std::clamp(surface.band.normal[a].dot(surface.contacts.normal[a]), -1.0, 1.0));
    own.receding = own.area * std::acos(std::clamp(surface.contacts.receding_cosine[a], -1.0F, 1.0F));
    return own;
  });
  Scalars& recession = properties.recession.vary();
  Scalars& drying = properties.drying.vary();
  parallel_for(geometry.particles.liquid_count(), [&](int a) {
    const BodySums& body = bodies[geometry.bodies[a]];
    is_film[a] = body.is_film() ? 1 : 0;
    if (is_film[a] == 0) return;
    recession[a] = 0;
    drying[a] = static_cast<float>(geometry.particles.fullness(a) * body.drying / body.left);
  });
}

}  // namespace isph::sharp
