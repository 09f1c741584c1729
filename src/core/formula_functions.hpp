#pragma once

#include <string_view>

namespace mu {
class Parser;
}

namespace isph {

/// Replaces muparser's functions and constants, which differ between its versions, with those of the manual.
void define_functions(mu::Parser& parser);

bool is_function(std::string_view name);

}  // namespace isph
