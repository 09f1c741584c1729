#include "isph/measure/measure.hpp"

#include <cmath>
#include <memory>
#include <numeric>

#include "isph/core/parallel.hpp"
#include "isph/core/ranks.hpp"
#include "isph/core/recorder.hpp"
#include "isph/measure/enclosure.hpp"
#include "measure/level.hpp"
#include "measure/outline.hpp"
#include "measure/wetting.hpp"

namespace isph {
namespace {

/// The core is the liquid this near to a body's centroid: clear of the band in which `csf` builds up the
/// pressure, from 10 particles per radius on.
constexpr double core_radius = 3;

std::optional<double> value_if(bool applies, double value) {
  return applies ? std::optional(value) : std::nullopt;
}

template <class Term>
double integral_of(const Particles& particles, const Term& term) {
  return ranks::sum(
      parallel_sum(particles.liquid_count(), 0.0, [&](int i) { return particles.volume[i] * term(i); }));
}

void record_motion(Recorder& recorder, const Particles& particles) {
  const int own = particles.liquid_count();
  const double volume = integral_of(particles, [](int /*i*/) { return 1.0; });
  const double energy =
      integral_of(particles, [&](int i) { return particles.velocity[i].squaredNorm() / 2; });
  const double speed = ranks::max(parallel_max(own, [&](int i) { return particles.velocity[i].norm(); }));
  const double pressure = integral_of(particles, [&](int i) { return particles.pressure[i]; });
  recorder.add("volume", integral_of(particles, [&](int i) { return particles.fullness(i); }),
               dimension::volume);
  recorder.add("kinetic_energy", energy, dimension::energy);
  recorder.add("max_speed", value_if(volume > 0, speed), dimension::velocity);
  recorder.add("mean_pressure", value_if(volume > 0, pressure / volume), dimension::pressure);
}

/// All particles as one body, if there are any.
std::unique_ptr<Body> all_liquid(const Particles& particles, const Domain& domain) {
  if (!ranks::any(particles.liquid_count() > 0)) return nullptr;
  std::vector<int> all(particles.liquid_count());
  std::iota(all.begin(), all.end(), 0);
  return std::make_unique<Body>(std::move(all), particles, domain);
}

void record_centroid(Recorder& recorder, const Body* liquid, const Domain& domain) {
  const Vec3 unknown = Vec3::Constant(NAN);
  recorder.add_vector("centroid", liquid != nullptr ? liquid->centroid_in(domain) : unknown,
                      dimension::length);
  recorder.add_vector("velocity", liquid != nullptr ? liquid->velocity : unknown, dimension::velocity);
}

void record_second_moments(Recorder& recorder, const Body* liquid) {
  for (const auto& [a, b] : {std::pair{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}}) {
    const bool applies = liquid != nullptr && !liquid->spans[a] && !liquid->spans[b];
    const double moment = applies ? liquid->spread(a, b) : NAN;
    // As a length, since an area would be taken for a total.
    recorder.add(std::string("second_moment_") + "xyz"[a] + "xyz"[b], moment * recorder.scales.length,
                 dimension::length, "m^2");
  }
}

std::optional<double> core_pressure(const Particles& particles, const Bodies& bodies) {
  if (bodies.resolved.empty()) return std::nullopt;
  const Body& body = bodies.largest();
  const Eigen::Array2d own =
      parallel_sum(static_cast<int>(body.members.size()), Eigen::Array2d(0, 0), [&](int m) {
        const int i = body.members[m];
        const bool in_core = body.offset(particles.position[i]).squaredNorm() <= core_radius * core_radius;
        const double volume = in_core ? particles.volume[i] : 0;
        return Eigen::Array2d(volume * particles.pressure[i], volume);
      });
  const Eigen::Array2d total = ranks::sum(own);
  return value_if(total[1] > 0, total[0] / total[1]);
}

/// From the origin. Gravity along a periodic direction has no potential.
std::optional<double> potential_energy(const State& state, const Model& model) {
  const Vec3 gravity = model.gravity(state.time);
  for (int axis = 0; axis < 3; ++axis) {
    if (model.domain.periodic[axis] && gravity[axis] != 0) return std::nullopt;
  }
  const Particles& particles = state.particles;
  return integral_of(particles, [&](int i) { return -gravity.dot(particles.position[i]); });
}

/// The model without the walls that are too far from all liquid to matter.
Model with_near_walls(Model model, const Particles& particles) {
  constexpr double reach = FreeSurface::widest_search;
  Bounds liquid;
  for (int a = 0; a < particles.liquid_count(); ++a) liquid.extend(particles.position[a]);
  liquid = ranks::combine(liquid, [](Bounds& all, const Bounds& next) { all.extend(next); });
  std::erase_if(model.walls, [&](const Wall& wall) {
    const Bounds box = wall.shape->bounds();
    for (int axis = 0; axis < 3; ++axis) {
      const double gap = std::max(box.min()[axis] - liquid.max()[axis], liquid.min()[axis] - box.max()[axis]);
      if (!model.domain.periodic[axis] && gap > reach) return true;
    }
    return false;
  });
  return model;
}

}  // namespace

Measurements measure(const State& state, const Bodies& bodies, const Model& model, SurfaceMarks marks) {
  const Particles& particles = state.particles;
  const bool has_shape = !bodies.resolved.empty();
  const Model near = with_near_walls(model, particles);
  const FreeSurface surface(particles, bodies, near, marks);
  const Enclosure enclosure = measure_enclosure(particles, bodies, surface, near, state.time);

  Recorder recorder{model.scales, {}};
  record_motion(recorder, particles);
  recorder.add("core_pressure", core_pressure(particles, bodies), dimension::pressure);
  const std::unique_ptr<Body> liquid = all_liquid(particles, model.domain);
  record_centroid(recorder, liquid.get(), model.domain);
  recorder.add("enclosed_volume", value_if(has_shape, enclosure.volume + bodies.detached_volume),
               dimension::volume);
  recorder.add("surface_area", value_if(has_shape, enclosure.free_area), dimension::area);
  recorder.add("bodies", value_if(has_shape, static_cast<double>(bodies.resolved.size())), dimension::none);
  recorder.add("detached_particles", value_if(has_shape, bodies.detached), dimension::none);
  recorder.add("removed_particles", static_cast<double>(state.removed), dimension::none);
  std::vector<SurfacePoint> rim = surface.points();
  std::size_t next = 0;
  for (const Wall& wall : model.walls) {
    if (next < near.walls.size() && near.walls[next].shape == wall.shape) {
      recorder.add(wall.name + ".wetted_area", value_if(has_shape, enclosure.wetted_areas[next]),
                   dimension::area);
      for (const ContactPoint& point :
           record_wetting(recorder, near.walls[next++], state, bodies, surface, near)) {
        if (ranks::is_first()) rim.push_back({point.position, point.normal, point.body});
      }
    } else {
      recorder.add(wall.name + ".wetted_area", value_if(has_shape, 0), dimension::area);
      record_dry_wall(recorder, wall);
    }
  }
  record_extents(recorder, liquid.get(), rim, particles, bodies, near);
  record_radii(recorder, rim, bodies, model);
  record_second_moments(recorder, liquid.get());
  for (const Probe& probe : model.probes) {
    if (probe.to)
      recorder.add(probe.name + ".level", level_along(probe.point, *probe.to, surface, model.domain),
                   dimension::length);
  }
  recorder.add("surface_energy", value_if(has_shape, enclosure.surface_energy), dimension::energy);
  recorder.add("potential_energy", potential_energy(state, model), dimension::energy);
  return std::move(recorder.list);
}

}  // namespace isph
