#pragma once

#include <optional>
#include <string_view>

namespace isph {

/// What a key asks for, if that is something that isph does not simulate.
std::optional<std::string_view> absent_physics(std::string_view key);

}  // namespace isph
