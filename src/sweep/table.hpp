#pragma once

#include <filesystem>
#include <string_view>

#include "sweep/variations.hpp"

namespace isph {

/// The members in a CSV file as a person or a spreadsheet saves it: keys in the heading, a member in each
/// row. Throws InputError.
Variations read_table(const std::filesystem::path& file);

/// The same for the bytes of a file; `file` names it in messages.
Variations parse_table(std::string_view bytes, const std::string& file);

}  // namespace isph
