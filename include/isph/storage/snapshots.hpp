#pragma once

#include <filesystem>
#include <vector>

#include "isph/physics/state.hpp"

namespace isph {

/// Writes the liquid particles in SI, with every field that was declared with a snapshot dimension.
/// `time` is in seconds. Collective. Throws WriteError.
void write_snapshot(const std::filesystem::path& path, const State& state, double time, const Scales& scales);

/// Writes the list that gives ParaView the time, in seconds, of each numbered snapshot. Throws WriteError.
void write_snapshot_list(const std::filesystem::path& path, const std::vector<double>& times);

}  // namespace isph
