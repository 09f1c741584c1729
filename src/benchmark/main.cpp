// Measures what a run cannot report about itself, and prints it as JSON for scripts/benchmark:
//   isph_probe steps CASE COUNT [KEY=VALUE]...   the cost of steps alone, and peak memory; also under mpirun
//   isph_probe sets CASE COUNT [KEY=VALUE]...    the same for each instruction set
//   isph_probe serial CASE [KEY=VALUE]...        the share of a whole run spent outside parallel loops
//   isph_probe limits CASE [KEY=VALUE]...        the loops beside this CPU's limits
//   isph_probe build                             whether it was built with MPI
#include <hwy/targets.h>
#include <omp.h>

#include <Eigen/LU>
#include <fstream>
#include <iostream>
#include <nlohmann/json.hpp>

#include "benchmark/limits.hpp"
#include "isph/advice/preflight.hpp"
#include "isph/core/ranks.hpp"
#include "isph/simulation/run.hpp"
#include "isph/simulation/simulation.hpp"

namespace {

using Json = nlohmann::json;
namespace ranks = isph::ranks;

double parallel_seconds = 0;

/// Not from getrusage, whose peak includes that of the process which started this one.
double peak_bytes() {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status && word != "VmHWM:") status >> word;
  double kibibytes = 0;
  status >> kibibytes;
  return 1024 * kibibytes;
}

Json time_steps(const isph::Case& setup, int steps) {
  isph::Simulation simulation(setup, isph::lay_out(setup));
  const isph::Particles& own = simulation.state().particles;
  const auto count = ranks::sum<std::int64_t>(own.liquid_count());
  const auto step = [&] { simulation.step_toward(simulation.time() + simulation.longest_step()); };
  step();  // the first solves start from nothing
  const isph::StageTimers::Seconds stages_before = simulation.timers().seconds();
  const auto iterations_before = simulation.iterations();
  const auto relative_volume = [&] { return std::sqrt(simulation.bodies().largest().spread.determinant()); };
  const double volume_before = relative_volume();
  const ranks::Traffic before_steps = ranks::traffic();
  const isph::Stopwatch stopwatch;
  for (int i = 0; i < steps; ++i) step();
  const double wall_seconds = stopwatch.wall();
  const double cpu_seconds = stopwatch.cpu();
  const ranks::Traffic after_steps = ranks::traffic();

  const auto particles = static_cast<double>(count);
  const double to_microseconds = 1e6 / (particles * steps);
  Json result{{"particles", count},
              {"wall_us", ranks::max(wall_seconds) * to_microseconds},
              {"cpu_us", ranks::sum(cpu_seconds) * to_microseconds},
              {"ranks", ranks::count()},
              {"owned", ranks::max(own.owned_count())},
              {"ghosts", ranks::max(own.total_count() - own.owned_count())}};
  const auto most_per_step = [&](std::int64_t ranks::Traffic::*counter) {
    return static_cast<double>(ranks::max(after_steps.*counter - before_steps.*counter)) / steps;
  };
  result["messages"] = most_per_step(&ranks::Traffic::messages);
  result["bytes"] = most_per_step(&ranks::Traffic::bytes);
  result["collectives"] = most_per_step(&ranks::Traffic::collectives);
  result["volume_change"] = relative_volume() / volume_before - 1;
  for (const auto& [stage, seconds] : simulation.timers().seconds()) {
    const double before = stages_before.contains(stage) ? stages_before.at(stage) : 0;
    result["stage_us"][stage] = (seconds - before) * to_microseconds;
  }
  for (const auto& [system, total] : simulation.iterations()) {
    result["iterations"][system] = static_cast<double>(total - iterations_before.at(system)) / steps;
  }
  simulation.measure();  // part of a run's peak
  result["peak_bytes"] = ranks::max(peak_bytes());
  return result;
}

Json time_instruction_sets(const isph::Case& setup, int steps) {
  Json result;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    result[hwy::TargetName(target)] = time_steps(setup, steps)["cpu_us"];
  }
  return result;
}

Json find_serial_share(const isph::Case& setup) {
  // On one thread no parallel loop would start.
  constexpr int threads = 2;
  omp_set_num_threads(threads);
  const double start = omp_get_wtime();
  isph::RunOptions options;
  options.overwrite = true;
  isph::run_case(setup, options);
  const double seconds = omp_get_wtime() - start + (threads - 1) * parallel_seconds;
  // Another compiler's OpenMP does not call the function that is wrapped below.
  return {{"seconds", seconds},
          {"serial_share", parallel_seconds > 0 ? Json(1 - threads * parallel_seconds / seconds) : Json()}};
}

Json compare_with_limits(const isph::Case& setup) {
  const isph::Simulation simulation(setup, isph::lay_out(setup));
  const isph::Particles& packed = simulation.state().particles;
  isph::Particles particles;
  particles.add_liquid(packed.liquid_count());
  for (int a = 0; a < packed.liquid_count(); ++a) particles.position.set(a, packed.position[a]);
  isph::Neighbors neighbors(particles, simulation.model().domain, isph::Kernel{3});
  neighbors.update();
  isph::LoopRates rates{neighbors};
  isph::measure_loop_rates(rates);
  return {{"sweep_bytes", rates.sweep_bytes},
          {"stream_bytes", rates.stream_bytes},
          {"pair_instructions", rates.pair_instructions},
          {"peak_instructions", rates.peak_instructions},
          {"useful_lanes", rates.useful_lanes}};
}

Json run_mode(const std::vector<std::string>& words) {
  const std::string& mode = words.at(0);
  if (mode == "build") return {{"mpi", ranks::built_with_mpi()}};
  const bool counts_steps = mode == "steps" || mode == "sets";
  const int steps = counts_steps ? std::stoi(words.at(2)) : 0;
  const std::string& file = words.at(1);
  const isph::Case setup = isph::read_case(file, {words.begin() + (counts_steps ? 3 : 2), words.end()});
  if (mode == "steps") return time_steps(setup, steps);
  if (mode == "sets") return time_instruction_sets(setup, steps);
  if (mode == "serial") return find_serial_share(setup);
  if (mode == "limits") return compare_with_limits(setup);
  throw std::invalid_argument("the mode must be steps, sets, serial, limits or build");
}

}  // namespace

// The linker sends the start of every parallel loop here.
extern "C" [[gnu::weak]] void __real_GOMP_parallel(void (*body)(void*), void* data, unsigned threads,
                                                   unsigned flags);
extern "C" void __wrap_GOMP_parallel(void (*body)(void*), void* data, unsigned threads, unsigned flags) {
  const double start = omp_get_wtime();
  __real_GOMP_parallel(body, data, threads, flags);
  parallel_seconds += omp_get_wtime() - start;
}

int main(int argc, char** argv) {
  int status = 0;
  try {
    ranks::start();
    const Json result = run_mode({argv + 1, argv + argc});
    if (ranks::is_first()) std::cout << result << std::flush;
  } catch (const std::exception& error) {
    status = 2;
    ranks::report_failure(std::string("isph_probe: ") + error.what() + '\n', status);
  }
  ranks::finish();
  return status;
}
