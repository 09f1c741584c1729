#pragma once

#include <string_view>

#include "verify/job.hpp"

namespace isph {

/// Gives each judged line of a job its value from `table`, the text of its check's .tsv file. Returns false
/// unless that has the same lines in the same order.
bool attach_stored_values(Job& job, std::string_view table);

}  // namespace isph
