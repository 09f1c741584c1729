#include "run/run_files.hpp"

#include <fmt/format.h>
#include <omp.h>

#include <cmath>

#include "isph/core/ranks.hpp"
#include "isph/storage/snapshots.hpp"
#include "isph/storage/summary.hpp"
#include "isph/storage/wall_file.hpp"
#include "run/resume.hpp"

namespace isph {
namespace {

/// The liquid and the inlets, with as much room again on every side for it to spread into.
Bounds view_round(const Particles& particles, const Model& model) {
  Bounds liquid;
  for (const Inlet& inlet : model.inlets) {
    for (const double side : {-2.0, 2.0}) liquid.extend(inlet.center + Vec3::Constant(side * inlet.radius));
  }
  for (int i = 0; i < particles.liquid_count(); ++i) liquid.extend(particles.position[i]);
  liquid = ranks::combine(liquid, [](Bounds& all, const Bounds& next) { all.extend(next); });
  if (liquid.isEmpty()) liquid.extend(Vec3::Zero());
  if (model.domain.is_axisymmetric()) {
    const double radius = liquid.max().x();
    for (const double side : {-radius, radius}) liquid.extend(Vec3(side, side, liquid.max().z()));
  }
  const Vec3 margin = Vec3::Constant(liquid.sizes().maxCoeff() + 2);
  return {liquid.min() - margin, liquid.max() + margin};
}

void exchange_measurements(Archive& archive, Measurements& measurements) {
  std::vector<std::string> names;
  std::vector<std::string> units;
  Archive::Reals values;
  for (const auto& [name, value, unit] : measurements) {
    names.push_back(name);
    units.push_back(unit);
    values.push_back(value.value_or(NAN));
  }
  archive("measurement_names", names);
  archive("measurements", values);
  archive("measurement_units", units);
  units.resize(names.size());
  measurements.clear();
  for (std::size_t i = 0; i < std::min(names.size(), values.size()); ++i)
    measurements.push_back(
        {names[i], std::isnan(values[i]) ? std::nullopt : std::optional(values[i]), units[i]});
}

}  // namespace

RunFiles::RunFiles(const Case& setup, std::unique_ptr<OutputFolder> folder, Simulation& simulation,
                   const Stopwatch& stopwatch)
    : setup_(setup), folder_(std::move(folder)), simulation_(simulation), stopwatch_(stopwatch) {}

void RunFiles::open_tables() {
  series_.emplace(*folder_ / file_name::series);
  drops_.emplace(*folder_ / file_name::drops);
  pockets_.emplace(*folder_ / file_name::pockets);
}

void RunFiles::write_wall_file() {
  if (setup_.walls.empty()) return;
  const Bounds view = view_round(simulation_.state().particles, simulation_.model());
  ranks::on_first([&] { write_walls(*folder_ / file_name::walls, simulation_.model(), view); });
}

void RunFiles::begin() {
  ranks::on_first([&] {
    folder_->begin_run(setup_.resolved_yaml);
    open_tables();
  });
  write_wall_file();
}

bool RunFiles::return_to(const Checkpoint& checkpoint) {
  Archive archive = checkpoint.archive();
  exchange(archive);
  archive("wall_seconds", earlier_wall_seconds_);
  archive("cpu_seconds", earlier_cpu_seconds_);
  archive("stage_seconds", earlier_stage_seconds_);

  // The summary goes first: it must never call a run complete whose files are being changed.
  ranks::on_first([&] { folder_->begin_log(); });
  update_summary(Status::running);
  bool is_whole = true;
  bool has_walls = false;
  ranks::on_first([&] {
    if (!snapshot_times_.empty()) write_snapshot_list(*folder_ / file_name::snapshot_list, snapshot_times_);
    folder_->return_to(checkpoint.path(), static_cast<int>(snapshot_times_.size()));
    open_tables();
    is_whole &= series_->exchange(archive);
    is_whole &= drops_->exchange(archive);
    is_whole &= pockets_->exchange(archive);
    folder_->write_case(setup_.resolved_yaml);
    has_walls = std::filesystem::exists(*folder_ / file_name::walls);
  });
  if (!ranks::any(has_walls)) write_wall_file();
  return !ranks::any(!is_whole);
}

void RunFiles::exchange(Archive& archive) {
  archive("snapshot_times", snapshot_times_);
  archive("warnings", warnings_);
  archive("row_time", row_time_);
  // A scheme's derived fields need not come back to the bit until its next step, so these are kept.
  archive("measured_at", measured_at_);
  exchange_measurements(archive, measurements_);
}

const Measurements& RunFiles::measurements() {
  const Archive::Reals now{simulation_.time(), static_cast<double>(simulation_.state().step),
                           simulation_.is_settling() ? 1.0 : 0.0};
  if (measured_at_ != now) measurements_ = simulation_.measure();
  measured_at_ = now;
  return measurements_;
}

void RunFiles::add_snapshot() {
  const double time = simulation_.time();
  if (!snapshot_times_.empty() && time <= snapshot_times_.back()) return;
  const std::string name = file_name::snapshot(static_cast<int>(snapshot_times_.size()));
  snapshot_times_.push_back(time);
  simulation_.timers().time("write", [&] {
    write_snapshot(setup_.output.directory / name, simulation_.state(), time, simulation_.model().scales);
    ranks::on_first([&] { write_snapshot_list(*folder_ / file_name::snapshot_list, snapshot_times_); });
    if (setup_.transport.has_solutes() && !setup_.walls.empty())
      ranks::on_first([&] { write_deposits(*folder_ / file_name::deposits, simulation_.deposits()); });
  });
  log_writing(name);
}

void RunFiles::add_rows() {
  if (simulation_.time() <= row_time_) return;
  row_time_ = simulation_.time();
  const Measurements& latest = measurements();
  std::vector<Drop> drops;
  std::vector<PocketRow> pockets;
  simulation_.timers().time("measure", [&] {
    drops = simulation_.follow_drops();
    pockets = simulation_.pockets();
  });
  ranks::on_first([&] {
    series_->add_row(row_time_, simulation_.state().step, latest);
    drops_->add_rows(row_time_, drops);
    pockets_->add_rows(row_time_, pockets);
  });
}

void RunFiles::add_checkpoint(Archive archive, Status status) {
  simulation_.store(archive);
  store_case(archive, setup_);
  exchange(archive);
  archive.pass("status", std::string(status_name(status)));
  archive.pass("wall_seconds", wall_seconds());
  archive.pass("cpu_seconds", cpu_seconds());
  archive.pass("stage_seconds", stage_seconds());
  simulation_.timers().time("checkpoint", [&] {
    ranks::on_first([&] {
      series_->exchange(archive);
      drops_->exchange(archive);
      pockets_->exchange(archive);
    });
    write_checkpoint(setup_.output.directory, simulation_.state().particles, archive);
  });
  log_writing(file_name::checkpoint);
}

void RunFiles::add_warning(const std::string& warning) {
  warnings_.push_back(warning);
  log(fmt::format("warning: {}\n", warning));
}

void RunFiles::log(std::string_view lines) {
  ranks::on_first([&] { folder_->log(lines); });
}

void RunFiles::log_writing(std::string_view name) {
  log(fmt::format("{}, step {}, {} particles, {:.1f} s elapsed: wrote {}\n",
                  simulation_.is_settling() ? "settling" : fmt::format("t = {:.6g} s", simulation_.time()),
                  simulation_.state().step, simulation_.particle_count(), wall_seconds(), name));
}

double RunFiles::cpu_seconds() const { return earlier_cpu_seconds_ + ranks::sum(stopwatch_.cpu()); }

StageTimers::Seconds RunFiles::stage_seconds() const {
  StageTimers::Seconds seconds = earlier_stage_seconds_;
  for (const auto& [stage, more] : simulation_.timers().seconds()) seconds[stage] += more;
  return seconds;
}

void RunFiles::update_summary(Status status, const std::string& failure) {
  const Measurements& latest = measurements();
  const Summary summary{.status = std::string(status_name(status)),
                        .failure = failure,
                        .scheme = setup_.scheme,
                        .time = simulation_.time(),
                        .steps = simulation_.state().step,
                        .particles = simulation_.particle_count(),
                        .ranks = ranks::count(),
                        .threads = omp_get_max_threads(),
                        .wall_seconds = wall_seconds(),
                        .cpu_seconds = cpu_seconds(),
                        .stage_seconds = stage_seconds(),
                        .iterations = simulation_.iterations(),
                        .measurements = latest,
                        .warnings = warnings_,
                        .setup = &setup_};
  ranks::on_first([&] { write_summary(*folder_ / file_name::summary, summary); });
}

}  // namespace isph
