#pragma once

#include "verify/job.hpp"

namespace isph {

/// The word for it in the table and in JSON.
std::string_view verdict_name(Finding::Verdict verdict);

/// "steady at 0.25 s; 2112 particles, 1600 steps, 12.0 s".
std::string describe_run(const Record& record);

/// The table of the selected jobs, which have been judged, and a closing count.
std::string format_table(const std::vector<Job>& jobs);

}  // namespace isph
