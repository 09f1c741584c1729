#pragma once

#include <string>
#include <string_view>

#include "cli/arguments.hpp"
#include "isph/run/exit_status.hpp"

namespace isph {

inline constexpr std::string_view main_example = "sessile_60deg";

/// A line for each example, with what it shows.
std::string list_examples();

/// `isph new`: writes an example and the files that it names into the working folder.
Exit execute(const NewCommand& command);

}  // namespace isph
