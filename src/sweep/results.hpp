#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sweep/sweep.hpp"

namespace isph {

/// How the two texts begin, which tells them from a user's own files.
inline constexpr std::string_view sweep_csv_start = "index,status,";
inline constexpr std::string_view sweep_json_start = "{\n  \"kind\": \"isph sweep\",";

/// A row for each member: its status, its values as they were written, and its final measurements.
std::string sweep_csv(const Variations& variations, const std::vector<Member>& members);

/// The same for programs, with the values also in SI where they are numbers.
std::string sweep_json(const std::string& case_name, const Variations& variations,
                       const std::vector<Member>& members);

}  // namespace isph
