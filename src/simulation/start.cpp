// How a simulation begins: from its fills, by settling, or from a checkpoint.
#include <algorithm>
#include <cmath>
#include <utility>

#include "case/symmetry.hpp"
#include "isph/core/parallel.hpp"
#include "isph/core/ranks.hpp"
#include "isph/simulation/layout.hpp"
#include "isph/simulation/simulation.hpp"
#include "simulation/earlier_runs.hpp"
#include "simulation/readings.hpp"

namespace isph {
namespace {

/// The Ohnesorge number at which liquid settles. A free drop is critically damped at 0.77, and one that also
/// rubs on a wall at less.
constexpr double settling_ohnesorge = 0.4;
/// Settling is given up after this many of the liquid's natural times.
constexpr double longest_settling = 40;

/// The change of shape over the steady window, relative to a body's size. For a sessile drop the first is
/// about 0.1 degree; the second lies above the jitter that never leaves `csf`.
double steady_tolerance(std::string_view scheme) { return scheme == "csf" ? 4e-3 : 1e-3; }

bool has_free_surface(const Particles& particles) {
  return ranks::any(std::any_of(particles.surface.data(), particles.surface.data() + particles.liquid_count(),
                                [](float mark) { return mark > 0.5F; }));
}

void exchange_poses(Archive& archive, std::vector<Eigen::Isometry3d>& poses) {
  using Rows = Eigen::Matrix<double, 3, 4, Eigen::RowMajor>;
  Archive::Reals values(12 * poses.size());
  for (std::size_t w = 0; w < poses.size(); ++w) Rows::Map(&values[12 * w]) = poses[w].affine();
  archive("wall_poses", values);
  values.resize(12 * poses.size());
  for (std::size_t w = 0; w < poses.size(); ++w) poses[w].affine() = Rows::Map(&values[12 * w]);
}

}  // namespace

struct Simulation::Start {
  std::vector<EarlierLiquid> earlier_runs;
};

Simulation::Simulation(const Case& setup, const std::vector<Site>& sites)
    : Simulation(setup, sites, Start{open_earlier_runs(setup)}) {}

// NOLINTNEXTLINE(performance-unnecessary-value-param): it owns open files
Simulation::Simulation(const Case& setup, const std::vector<Site>& sites, Start start)
    : setup_(setup),
      plausible_speed_(
          std::max({initial_speed(setup, sites), driving_speed(setup), fastest_of(start.earlier_runs)})),
      model_(make_model(setup, plausible_speed_)),
      scheme_(make_scheme(setup.scheme, model_, state_, timers_)) {
  require_known_stop_names(setup);
  declare_fields();
  Particles& particles = state_.particles;
  const auto mark_fill = [&](int particle, std::size_t fill) {
    if (fill_of_ != nullptr) (*fill_of_)[particle] = static_cast<std::int32_t>(fill);
  };

  // The earlier runs take the lowest ids, so that the particles of the first keep theirs.
  std::int64_t first_id = 0;
  for (const EarlierLiquid& earlier : start.earlier_runs) first_id += earlier.id_count;
  state_.next_id = first_id;
  int i = particles.add_liquid(static_cast<int>(sites.size()));
  for (const Site& site : sites) {
    particles.position.set(i, site.position / setup.spacing);
    particles.id[i] = first_id + site.id;
    state_.next_id = std::max(state_.next_id, particles.id[i] + 1);
    mark_fill(i++, site.fill);
  }
  state_.next_id = ranks::max(state_.next_id);
  if (!setup.fills.empty() || start.earlier_runs.empty()) scheme_->prepare();
  for (std::size_t run = 0; run < start.earlier_runs.size(); ++run) {
    for (i = add_earlier_liquid(start.earlier_runs, run, model_, particles); i < particles.liquid_count();
         ++i) {
      mark_fill(i, setup.fills.size() + run);
      (*drop_of_)[i] = 0;
    }
  }
  if (!start.earlier_runs.empty()) scheme_->adopt();

  set_initial_velocities(false);  // also if it is to settle, so that a bad formula is found now
  if (setup.time.settle_first) begin_settling();
  is_settling() ? watch_settling() : watch_run();
  kept_.emplace(state_);
  keep_state();
  require_no_collapse(find_longest_step());
}

Simulation::Simulation(const Case& setup, const Checkpoint& checkpoint)
    : setup_(setup),
      // Another end time might suggest another unit of time.
      model_(make_model(setup, saved_scales(checkpoint))),
      scheme_(make_scheme(setup.scheme, model_, state_, timers_)) {
  require_known_stop_names(setup);
  declare_fields();
  Archive archive = checkpoint.archive();
  exchange(archive);
  plausible_speed_ = std::max(plausible_speed_, driving_speed(setup));
  if (checkpoint.rank_count() == ranks::count()) {
    checkpoint.restore(state_.particles);
    scheme_->resume();
  } else {
    state_.particles.partition.clear();
    checkpoint.add_share(state_.particles);
    scheme_->adopt();
  }
  is_settling() ? watch_settling() : watch_run();
  // A later end may bring inputs that vary again, and the watch must then begin anew.
  const double constant_from = inputs_constant_from(setup);
  if (is_settling() || archive.pass("constant_from", constant_from) == constant_from)
    steady_->exchange(archive);
  kept_.emplace(state_);
  keep_state();
  find_longest_step();
}

void Simulation::exchange(Archive& archive) {
  archive("time", time_);
  state_.time = time_ / model_.scales.time;
  archive("step", state_.step);
  archive("removed", state_.removed);
  archive("next_id", state_.next_id);
  exchange_poses(archive, state_.wall_poses);
  archive("due_volumes", state_.due_volumes);
  archive("delivered", state_.delivered);
  archive("sucked_gas", state_.sucked_gas);
  archive("overdrawn_steps", state_.overdrawn_steps);
  archive("partition", state_.particles.partition);
  archive("settling_viscosity", state_.settling_viscosity);
  archive("settling_time", settling_time_);
  archive("settling_steps", settling_steps_);
  archive("gave_up_settling", gave_up_settling_);
  archive("plausible_speed", plausible_speed_);
  archive("collapsed_steps", collapsed_steps_);
  archive("drops_so_far", drops_so_far_);
  if (archive.is_loading()) return archive("iterations", earlier_iterations_);

  archive.pass("iterations", iterations());
  archive.pass("constant_from", inputs_constant_from(setup_));
  steady_->exchange(archive);
  store_for_later_runs(archive, setup_, model_, state_.particles);
}

void Simulation::declare_fields() {
  Particles& particles = state_.particles;
  drop_of_ = &particles.declare<Field<std::int32_t>>({"drop", Lifetime::persistent});
  if (setup_.fills.size() + setup_.earlier_runs.size() > 1)
    fill_of_ = &particles.declare<Field<std::int32_t>>({"fill", Lifetime::persistent});
}

void Simulation::set_initial_velocities(bool from_rest) {
  Particles& particles = state_.particles;
  const double unit = model_.scales.unit(dimension::velocity);
  ranks::together([&] {
    for (int i = 0; i < particles.liquid_count(); ++i) {
      const std::size_t fill = fill_of_ != nullptr ? (*fill_of_)[i] : 0;
      const auto& velocity = fill < setup_.fills.size()
                                 ? setup_.fills[fill].velocity
                                 : setup_.earlier_runs[fill - setup_.fills.size()].velocity;
      if (velocity) {
        if (fill >= setup_.fills.size())
          require_symmetric_velocity(setup_.earlier_runs[fill - setup_.fills.size()],
                                     particles.position[i] * setup_.spacing, setup_);
        particles.velocity.set(i, velocity(particles.position[i] * setup_.spacing) / unit);
      } else if (from_rest) {
        particles.velocity.set(i, Vec3::Zero());
      }
    }
  });
  const double fastest =
      parallel_max(particles.liquid_count(), [&](int i) { return particles.velocity[i].norm(); });
  plausible_speed_ = std::max(plausible_speed_, ranks::max(fastest) * unit);
}

void Simulation::begin_settling() {
  const Bodies found = bodies();
  if (found.resolved.empty()) return;
  const double size = std::max(found.largest().size(), 1.0);
  // Without tension or gravity this is 0: liquid at rest is settled.
  state_.settling_viscosity = settling_ohnesorge * std::sqrt(model_.surface_tension * size +
                                                             model_.gravity(0).norm() * std::pow(size, 3));
  if (!is_settling()) return;
  for (int i = 0; i < state_.particles.liquid_count(); ++i) state_.particles.velocity.set(i, Vec3::Zero());
}

void Simulation::watch_settling() {
  settling_model_ = model_;
  settling_model_.viscosity = std::max(model_.viscosity, state_.settling_viscosity);
  settling_model_.gravity = [gravity = model_.gravity(0)](double /*time*/) -> Vec3 { return gravity; };
  for (Model::Wall& wall : settling_model_.walls) wall.motion.reset();
  steady_.emplace(settling_model_, has_free_surface(state_.particles), 0, steady_tolerance(setup_.scheme));
}

void Simulation::watch_run() {
  steady_.emplace(model_, has_free_surface(state_.particles) || !model_.inlets.empty(),
                  inputs_constant_from(setup_) / model_.scales.time, steady_tolerance(setup_.scheme));
}

void Simulation::step_settling() {
  const double step = longest_step_;
  advance(step, 0);
  settling_time_ += step / model_.scales.time;
  const bool steady = steady_->is_due(settling_time_) && steady_->observe(settling_time_, bodies());
  if (!steady && settling_time_ < longest_settling * steady_->natural_time() && particle_count_ > 0) return;
  gave_up_settling_ = !steady;
  state_.settling_viscosity = 0;
  settling_steps_ = std::exchange(state_.step, 0);
  set_initial_velocities(true);
  watch_run();
  keep_state();
  find_longest_step();
}

bool Simulation::settle() {
  while (is_settling()) step_settling();
  return !gave_up_settling_;
}

}  // namespace isph
