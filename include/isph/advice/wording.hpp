#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "isph/core/vector.hpp"

namespace isph {

/// 0.00005 and "m" give "50 um". Values of 1 and above take no prefix.
std::string with_prefix(double value, std::string_view unit, int digits = 4);
/// "(0, 0, -9.81) m/s^2".
std::string in_components(const Vec3& vector, std::string_view unit);
/// "1.5 GB".
std::string in_bytes(double bytes);
/// "8 s", "3 min 20 s" or "2 h 5 min".
std::string format_duration(double seconds);

/// In quotes, if a shell would need them.
std::string as_shell_word(const std::string& text);
/// "16,776".
std::string with_commas(std::int64_t count);

}  // namespace isph
