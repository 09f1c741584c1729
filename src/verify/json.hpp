#pragma once

#include <filesystem>

#include "verify/job.hpp"

namespace isph {

/// Saves the record of one job in the folder. Throws WriteError.
void keep_record(const std::filesystem::path& folder, const Job& job, const Record& record);

/// The record that was kept for this job, unless it is unreadable or is of another case or program.
std::optional<Record> find_kept_record(const std::filesystem::path& folder, const Job& job);

/// Writes the selected jobs, which have been judged, with their curves. Throws WriteError.
void write_results(const std::filesystem::path& file, const std::vector<Job>& jobs);

}  // namespace isph
