#pragma once

#include <map>
#include <string>
#include <string_view>

#include "verify/check.hpp"

namespace isph {

/// The checks by name.
const std::map<std::string, Check>& all_checks();

/// The texts of cases/published and cases/validation by `CheckMember::case_name`. They are built into the
/// program so that an installed copy needs no files.
const std::map<std::string, std::string_view>& embedded_cases();

/// The text of each check's .tsv file, or none.
const std::map<std::string, std::string_view>& stored_values();

}  // namespace isph
