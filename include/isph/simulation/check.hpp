#pragma once

#include <string>

#include "isph/case/case.hpp"

namespace isph {

/// The text of `isph check`, ending with a newline: what was understood, in SI, and the warnings. It runs no
/// step and depends only on the case's content. Throws InputError if the case has no liquid.
std::string describe_case(const Case& setup);

}  // namespace isph
