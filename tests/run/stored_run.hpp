#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "isph/simulation/run.hpp"
#include "simulation/small_case.hpp"
#include "storage/scratch_folder.hpp"

namespace isph {

/// Runs of the small case in one folder of their own.
struct StoredRun : ScratchFolder {
  explicit StoredRun(std::vector<std::string> shared_settings = {}) : settings(std::move(shared_settings)) {}

  [[nodiscard]] Case read_setup(const std::vector<std::string>& more = {}) const {
    std::vector<std::string> all = settings;
    all.insert(all.end(), more.begin(), more.end());
    Case setup = small_case(all);
    setup.output.directory = path;
    return setup;
  }

  /// Starts or resumes, and asks it to stop after `steps` if that is not negative.
  RunResult go(const std::vector<std::string>& more = {}, int steps = -1) {
    RunOptions options;
    options.resume = true;
    options.on_progress = [&](const Progress& /*progress*/) { --steps; };
    options.should_stop = [&] { return steps == 0; };
    options.on_warning = [&](const std::string& warning) { warnings += warning + '\n'; };
    return run_case(read_setup(more), options);
  }

  /// The names of the results that differ from another run's, or that only one of them has.
  [[nodiscard]] std::string differences_from(const StoredRun& other) const {
    std::string names;
    for (const StoredRun* run : {this, &other}) {
      for (const auto& entry : std::filesystem::directory_iterator(run->path)) {
        const std::string name = entry.path().filename();
        const bool is_result = name.starts_with("snapshot") || name.ends_with(".csv");
        if (is_result && read(name) != other.read(name)) names += name + ' ';
      }
    }
    return names;
  }

  std::vector<std::string> settings;
  std::string warnings;
};

}  // namespace isph
