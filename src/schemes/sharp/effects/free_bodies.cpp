// Walls that forces move. A body takes a step as the liquid does. The last pressure, tension and outer forces
// push it; it then takes part in the viscous solve, and in the projection. Since it answers the pressure's
// increment at once, the liquid that it carries along may far outweigh it. In free_bodies/ are a body's
// mechanics, its contacts, its drag and the balance of momentum; walls/shells finds the load on it.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "isph/core/errors.hpp"
#include "schemes/sharp/effect.hpp"
#include "schemes/sharp/effects/free_bodies/collisions.hpp"
#include "schemes/sharp/effects/free_bodies/drag.hpp"
#include "schemes/sharp/effects/free_bodies/shared_momentum.hpp"
#include "schemes/sharp/surface/areas.hpp"
#include "schemes/sharp/upkeep/move.hpp"
#include "schemes/sharp/walls/shells.hpp"

namespace isph::sharp {
namespace {

/// In the solves, a contact holds a body as this many times its mass and that of its liquid would.
constexpr double holding_mass = 1e3;
/// The walls' flux falls short of a convex face's area, by a fifth on a ball of four spacings. The next
/// step's load makes up any difference, but a force that comes late would feed a swing, and one that comes
/// early damps it.
constexpr double increment_gain = 1.2;
/// The radians of a spring's swing that a step takes.
constexpr double spring_step = 0.2;

class FreeBodies final : public Effect {
 public:
  explicit FreeBodies(const Setting& setting)
      : model_(setting.model),
        state_(setting.state),
        solids_(setting.solids),
        conservation_(setting.flow.conservation),
        velocities_(model_.walls.size(), Screw::Zero()),
        frictions_(velocities_) {
    for (int wall = 0; wall < std::ssize(model_.walls); ++wall) {
      const std::optional<Motion>& motion = model_.walls[wall].motion;
      if (motion && motion->free) bodies_.emplace_back(wall, *motion, *motion->free, solids_, model_.domain);
    }
    setting.flow.viscosity.add_yielding = [this](const Vectors& velocity, Vectors& product) {
      if (drag_) drag_->add_product(yielding_to(drag_->loads_of(velocity)), dt_, product);
    };
  }

  void set_properties(const Geometry& /*geometry*/, Properties& /*properties*/, const Step& step) override {
    for (const RigidBody& body : bodies_) set_wall_velocity(body.wall, velocity_of(body, step.is_held));
  }

  void before_drag(const Geometry& geometry, Properties& properties, Flow& flow, const Step& step) override {
    dt_ = step.dt;
    fall_ = step.dt * model_.gravity(step.time);
    const BodyDrag& drag = drag_.emplace(geometry, flow.viscosity);
    find_wall_ties(geometry);
    for (const RigidBody& body : bodies_) velocities_[body.wall] = velocity_of(body, step.is_held);
    if (!step.is_trial) momentum_.record(geometry, properties.trapped, bodies_, velocities_);
    push(geometry, properties, flow, drag, step);
    hand_to_liquid(properties);
    if (step.is_trial) return;

    // What it would do if the liquid stood still. The solve adds the rest.
    const std::vector<Matrix6> resistances = drag.resistances();
    const std::vector<Screw> of_walls = drag.loads_of(properties.wall_velocity.vary());
    yielding_.assign(velocities_.size(), Matrix6::Zero());
    for (const RigidBody& body : bodies_) {
      const int wall = body.wall;
      yielding_[wall] = step.dt * body.mobility(held_masses_[wall] + step.dt * resistances[wall]);
      velocities_[wall] -= yielding_[wall] * (of_walls[wall] + frictions_[wall]);
    }
    hand_to_liquid(properties);
  }

  void after_drag(const Geometry& geometry, Properties& properties, Flow& /*flow*/,
                  const Step& /*step*/) override {
    if (!drag_) return;
    const std::vector<Screw> of_liquid = drag_->loads_of(geometry.particles.velocity);
    const std::vector<Screw> changes = yielding_to(of_liquid);
    for (const RigidBody& body : bodies_) velocities_[body.wall] += changes[body.wall];
    hand_to_liquid(properties);
    std::ranges::transform(of_liquid, drag_->loads_of(properties.wall_velocity.vary()), frictions_.begin(),
                           [](const Screw& one, const Screw& other) -> Screw { return one - other; });
  }

  void add_constraints(const Geometry& /*geometry*/, const Properties& /*properties*/, Projection& projection,
                       const Step& /*step*/) override {
    Unknowns& unknowns = projection.unknowns;
    unknowns.wall_ties = ties_;
    unknowns.mobilities.assign(velocities_.size(), Matrix6::Zero());
    for (const RigidBody& body : bodies_)
      unknowns.mobilities[body.wall] = increment_gain * body.mobility(held_masses_[body.wall]);
  }

  void take_increment(const Geometry& /*geometry*/, Properties& properties, Projection& projection,
                      const Step& step) override {
    for (const RigidBody& body : bodies_)
      velocities_[body.wall] += step.dt * projection.unknowns.accelerations[body.wall];
    collisions_.resolve(velocities_, mobilities_, step.dt);
    hand_to_liquid(properties);
  }

  void advance(const Geometry& /*geometry*/, const Properties& /*properties*/, const Flow& /*flow*/,
               const Step& step) override {
    for (const RigidBody& body : bodies_) {
      if (!velocities_[body.wall].allFinite())
        throw Impasse(fmt::format("the motion of the free body '{}' is not finite", solids_[body.wall].name));
    }
    state_.wall_velocities = velocities_;
    has_started_ = has_started_ || !step.is_held;
  }

  void plan_renewal(const Geometry& geometry) override {
    if (geometry.is_packing || collisions_.any_is_held()) return;
    conservation_.add_correction(momentum_.restore(state_.particles, geometry, bodies_,
                                                   state_.wall_velocities, outer_impulse_, fall_));
  }

  [[nodiscard]] double greatest_speed(const Geometry& /*geometry*/, double time) const override {
    double speed = 0;
    for (const RigidBody& body : bodies_) {
      const Screw velocity = velocity_of(body, false);
      const double acceleration =
          body.outer_load(velocity, Vec3::Zero(), time).head<3>().norm() / body.free.mass;
      speed = std::max({speed, velocity.head<3>().norm() + body.radius * velocity.tail<3>().norm(),
                        std::sqrt(travel_step * acceleration)});
    }
    return speed;
  }

  [[nodiscard]] StepLimit step_limit() const override {
    double step = HUGE_VAL;
    for (const RigidBody& body : bodies_) {
      step = std::min(step, spring_step * std::sqrt(body.free.mass / body.free.stiffness));
      // No speed of a wall is looked up while the liquid settles.
      if (state_.settling)
        step = std::min(step, travel_step / state_.wall_velocities[body.wall].head<3>().norm());
    }
    return {step, "a free body"};
  }

  [[nodiscard]] double longest_long_step() const override { return 0; }

  void exchange(Archive& archive) override {
    archive("bodies_have_started", has_started_);
    archive("body_frictions", frictions_);
  }

  void record(Recorder& recorder) const override {
    for (const RigidBody& body : bodies_) {
      const std::string& name = solids_[body.wall].name;
      const Screw velocity = velocity_of(body, false);
      recorder.add_vector(name + ".velocity", velocity.head<3>(), dimension::velocity);
      recorder.add_vector(name + ".angular_velocity", velocity.tail<3>(), {.time = -1}, "rad/s");
      const Eigen::AngleAxisd turn(solids_.pose(body.wall).rotation());
      recorder.add_vector(name + ".rotation", to_degrees(turn.angle()) * turn.axis(), dimension::none, "deg");
    }
  }

 private:
  /// Its starting velocity is given at t = 0, after any settling.
  [[nodiscard]] Screw velocity_of(const RigidBody& body, bool is_held) const {
    if (body.has_left()) return Screw::Zero();
    return has_started_ || is_held ? state_.wall_velocities[body.wall] : body.start;
  }

  void set_wall_velocity(int wall, const Screw& velocity) {
    solids_.set_velocity(wall, velocity.head<3>(), velocity.tail<3>());
  }

  [[nodiscard]] std::vector<Screw> yielding_to(std::vector<Screw> loads) const {
    for (std::size_t wall = 0; wall < loads.size(); ++wall) loads[wall] = yielding_[wall] * loads[wall];
    return loads;
  }

  void find_wall_ties(const Geometry& geometry) {
    const WallFields& walls = geometry.walls;
    ties_ = parallel_collect<Unknowns::WallTie>(geometry.particles.liquid_count(), [&](int a, auto& ties) {
      if (walls.moving_wall[a] == WallFields::none_moves) return;
      const Vec3 point = geometry.particles.position[a];
      const auto add = [&](int wall, const Vec3& flux, const Vec3& arm) {
        if (!solids_[wall].is_free()) return;
        const Boundaries& boundaries = geometry.surface.boundaries;
        const bool is_nearest = wall == walls.nearest[a] && arm == solids_.arm(wall, point);
        const Vec3 edge = is_nearest ? boundaries.edge_flux[a] : Vec3::Zero();
        ties.push_back({a, wall, screw_of(boundaries.wetted_share[a] * flux + edge, arm)});
      };
      if (walls.moving_wall[a] == WallFields::several_move) return solids_.for_each_moving_flux(point, add);
      const auto wall = static_cast<int>(walls.moving_wall[a]);
      add(wall, walls.moving_flux[a], solids_.arm(wall, point));
    });
  }

  /// What the lines' friction on the liquid does to the walls.
  [[nodiscard]] std::vector<Screw> line_loads(const Geometry& geometry, const Properties& properties,
                                              const BodyDrag& drag) const {
    std::vector<Screw> loads(velocities_.size(), Screw::Zero());
    for (const auto& [a, wall, arm] : drag.links()) {
      const Vec3 foot = arm - geometry.walls.distance[a] * geometry.walls.normal[a];
      loads[wall] -= geometry.particles.volume[a] * screw_of(properties.line_friction[a], foot);
    }
    ranks::sum_each(std::span(loads));
    return loads;
  }

  /// By all that is known at the start of the step. The last friction is among that, so that contacts feel
  /// it.
  void push(const Geometry& geometry, const Properties& properties, const Flow& flow, const BodyDrag& drag,
            const Step& step) {
    Scalars area;
    area.resize(geometry.particles.liquid_count());
    measure_areas(area, geometry.neighbors, geometry.surface.sums.exposure, geometry.surface.markers);
    const std::vector<Screw> of_shells =
        find_shell_loads(geometry, properties, flow.projection.pressure_gradient, area);
    const std::vector<Screw> of_lines = line_loads(geometry, properties, drag);
    const std::vector<Screw> of_inertia = drag.inertial_loads();
    mobilities_.assign(velocities_.size(), Matrix6::Zero());
    outer_impulse_.setZero();
    for (const RigidBody& body : bodies_) {
      const int wall = body.wall;
      const Screw outer = body.outer_load(velocities_[wall], model_.gravity(step.time), step.time);
      outer_impulse_ += step.dt * outer.head<3>();
      Screw load = outer + of_shells[wall] + body.idle_part(of_lines[wall] - of_shells[wall]);
      if (!step.is_trial) load += frictions_[wall] + of_inertia[wall];
      mobilities_[wall] = body.mobility(body.mass());
      velocities_[wall] += step.dt * mobilities_[wall] * load;
    }
    collisions_.find(geometry, bodies_);
    collisions_.resolve(velocities_, mobilities_, step.dt);
    held_masses_.assign(velocities_.size(), Matrix6::Zero());
    collisions_.add_holds(held_masses_);
    for (const RigidBody& body : bodies_) {
      Matrix6& mass = held_masses_[body.wall];
      mass = body.mass() + holding_mass * (body.free.mass + std::pow(body.radius, 3)) * mass;
    }
  }

  /// Makes the present velocities those of the walls, in all that the liquid knows of them.
  void hand_to_liquid(Properties& properties) {
    std::vector<Screw> changes = velocities_;
    for (const RigidBody& body : bodies_) {
      changes[body.wall].head<3>() -= solids_.center_velocity(body.wall);
      changes[body.wall].tail<3>() -= solids_.angular_velocity(body.wall);
      set_wall_velocity(body.wall, velocities_[body.wall]);
    }
    Scalars& inflow = properties.inflow.vary();
    for (const auto& [a, wall, flux] : ties_) inflow[a] += static_cast<float>(flux.dot(changes[wall]));
    if (!drag_) return;
    Vectors& at_wall = properties.wall_velocity.vary();
    for (const auto& [a, wall, arm] : drag_->links())
      at_wall.set(a, at_wall[a] + velocity_at(changes[wall], arm));
  }

  const Model& model_;
  State& state_;
  Solids& solids_;
  Conservation& conservation_;
  std::vector<RigidBody> bodies_;
  bool has_started_ = false;

  // Of the step in hand. Lists are by wall.
  std::vector<Screw> velocities_;
  /// The viscous load, which outlasts the step.
  std::vector<Screw> frictions_;
  std::vector<Matrix6> mobilities_;
  /// With the contacts that hold them.
  std::vector<Matrix6> held_masses_;
  /// From a viscous load to the change of velocity.
  std::vector<Matrix6> yielding_;
  std::vector<Unknowns::WallTie> ties_;
  std::optional<BodyDrag> drag_;
  Collisions collisions_;
  SharedMomentum momentum_;
  Vec3 outer_impulse_ = Vec3::Zero();
  Vec3 fall_ = Vec3::Zero();
  double dt_ = 0;
};

}  // namespace

std::unique_ptr<Effect> make_free_bodies(const Setting& setting) {
  return std::ranges::any_of(setting.model.walls, &Wall::is_free) ? std::make_unique<FreeBodies>(setting)
                                                                  : nullptr;
}

}  // namespace isph::sharp
