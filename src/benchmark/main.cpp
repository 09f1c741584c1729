// Measures what a run cannot report about itself, and prints it as JSON for scripts/benchmark:
//   isph_probe steps CASE COUNT [KEY=VALUE]...   the cost of steps alone, and peak memory
//   isph_probe sets CASE COUNT [KEY=VALUE]...    the same for each instruction set
//   isph_probe serial CASE [KEY=VALUE]...        the share of a whole run spent outside parallel loops
//   isph_probe limits CASE [KEY=VALUE]...        the loops beside this CPU's limits
#include <hwy/targets.h>
#include <omp.h>

#include <Eigen/LU>
#include <ctime>
#include <fstream>
#include <iostream>
#include <nlohmann/json.hpp>

#include "benchmark/limits.hpp"
#include "isph/simulation/layout.hpp"
#include "isph/simulation/run.hpp"
#include "isph/simulation/simulation.hpp"

namespace {

using Json = nlohmann::json;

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
  const int count = simulation.state().particles.liquid_count();
  const auto step = [&] { simulation.step_toward(simulation.time() + simulation.longest_step()); };
  step();  // the first solves start from nothing
  const isph::StageTimers::Seconds stages_before = simulation.timers().seconds();
  const auto iterations_before = simulation.iterations();
  const auto relative_volume = [&] { return std::sqrt(simulation.bodies().largest().spread.determinant()); };
  const double volume_before = relative_volume();
  const double start = omp_get_wtime();
  const std::clock_t cpu_start = std::clock();
  for (int i = 0; i < steps; ++i) step();

  const auto particles = static_cast<double>(count);
  const double to_microseconds = 1e6 / (particles * steps);
  Json result{{"particles", count},
              {"wall_us", (omp_get_wtime() - start) * to_microseconds},
              {"cpu_us", static_cast<double>(std::clock() - cpu_start) / CLOCKS_PER_SEC * to_microseconds}};
  result["volume_change"] = relative_volume() / volume_before - 1;
  for (const auto& [stage, seconds] : simulation.timers().seconds()) {
    const double before = stages_before.contains(stage) ? stages_before.at(stage) : 0;
    result["stage_us"][stage] = (seconds - before) * to_microseconds;
  }
  for (const auto& [system, total] : simulation.iterations()) {
    result["iterations"][system] = static_cast<double>(total - iterations_before.at(system)) / steps;
  }
  simulation.measure();  // part of a run's peak
  result["peak_bytes"] = peak_bytes();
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
  const double start = omp_get_wtime();
  isph::RunOptions options;
  options.overwrite = true;
  isph::run_case(setup, options);
  const double seconds = omp_get_wtime() - start;
  // Another compiler's OpenMP does not call the function that is wrapped below.
  return {{"seconds", seconds},
          {"serial_share", parallel_seconds > 0 ? Json(1 - parallel_seconds / seconds) : Json()}};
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

}  // namespace

// The linker sends the start of every parallel loop here. A loop too short to share asks for one thread.
extern "C" [[gnu::weak]] void __real_GOMP_parallel(void (*body)(void*), void* data, unsigned threads,
                                                   unsigned flags);
extern "C" void __wrap_GOMP_parallel(void (*body)(void*), void* data, unsigned threads, unsigned flags) {
  const double start = omp_get_wtime();
  __real_GOMP_parallel(body, data, threads, flags);
  if (threads != 1) parallel_seconds += omp_get_wtime() - start;
}

int main(int argc, char** argv) {
  try {
    const std::vector<std::string> words(argv + 1, argv + argc);
    const std::string& mode = words.at(0);
    const bool counts_steps = mode == "steps" || mode == "sets";
    const int steps = counts_steps ? std::stoi(words.at(2)) : 0;
    const std::string& file = words.at(1);
    const isph::Case setup = isph::read_case(file, {words.begin() + (counts_steps ? 3 : 2), words.end()});
    if (mode == "steps") {
      std::cout << time_steps(setup, steps);
    } else if (mode == "sets") {
      std::cout << time_instruction_sets(setup, steps);
    } else if (mode == "serial") {
      std::cout << find_serial_share(setup);
    } else if (mode == "limits") {
      std::cout << compare_with_limits(setup);
    } else {
      throw std::invalid_argument("the mode must be steps, sets, serial or limits");
    }
  } catch (const std::exception& error) {
    std::cerr << "isph_probe: " << error.what() << '\n';
    return 2;
  }
}
