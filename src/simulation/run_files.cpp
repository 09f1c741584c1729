#include "simulation/run_files.hpp"

#include <fmt/format.h>
#include <omp.h>

#include "isph/storage/snapshots.hpp"
#include "isph/storage/summary.hpp"
#include "isph/storage/wall_file.hpp"

namespace isph {
namespace {

/// The liquid, with as much room again on every side for it to spread into.
Bounds view_round(const Particles& particles) {
  Bounds liquid;
  for (int i = 0; i < particles.liquid_count(); ++i) liquid.extend(particles.position[i]);
  const Vec3 margin = Vec3::Constant(liquid.sizes().maxCoeff() + 2);
  return {liquid.min() - margin, liquid.max() + margin};
}

}  // namespace

RunFiles::RunFiles(const Case& setup, bool overwrite, Simulation& simulation, const Stopwatch& stopwatch)
    : scheme_(setup.scheme),
      simulation_(simulation),
      stopwatch_(stopwatch),
      folder_(setup.output.directory, overwrite, setup.resolved_yaml),
      series_(folder_ / file_name::series) {
  if (setup.walls.empty()) return;
  write_walls(folder_ / file_name::walls, simulation.model(), view_round(simulation.state().particles));
}

const Measurements& RunFiles::measurements() {
  if (measured_time_ != simulation_.time()) measurements_ = simulation_.measure();
  measured_time_ = simulation_.time();
  return measurements_;
}

void RunFiles::add_snapshot() {
  const double time = simulation_.time();
  if (!snapshot_times_.empty() && time <= snapshot_times_.back()) return;
  const State& state = simulation_.state();
  const std::string name = file_name::snapshot(static_cast<int>(snapshot_times_.size()));
  snapshot_times_.push_back(time);
  simulation_.timers().time("write", [&] {
    write_snapshot(folder_ / name, state, time, simulation_.model().scales);
    write_snapshot_list(folder_ / file_name::snapshot_list, snapshot_times_);
  });
  log(fmt::format("t = {:.6g} s, step {}, {} particles, {:.1f} s elapsed: wrote {}\n", time, state.step,
                  state.particles.liquid_count(), stopwatch_.wall(), name));
}

void RunFiles::add_series_row() {
  if (simulation_.time() <= row_time_) return;
  row_time_ = simulation_.time();
  series_.add_row(row_time_, simulation_.state().step, measurements());
}

void RunFiles::update_summary(Status status, const std::string& failure) {
  const Measurements& latest = measurements();
  write_summary(folder_ / file_name::summary, {.status = std::string(status_name(status)),
                                               .failure = failure,
                                               .scheme = scheme_,
                                               .time = simulation_.time(),
                                               .steps = simulation_.state().step,
                                               .particles = simulation_.state().particles.liquid_count(),
                                               .threads = omp_get_max_threads(),
                                               .wall_seconds = stopwatch_.wall(),
                                               .cpu_seconds = stopwatch_.cpu(),
                                               .stage_seconds = simulation_.timers().seconds(),
                                               .iterations = simulation_.iterations(),
                                               .measurements = latest});
}

}  // namespace isph
