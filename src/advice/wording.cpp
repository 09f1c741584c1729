#include "isph/advice/wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "isph/core/spelling.hpp"

namespace isph {

std::string with_prefix(double value, std::string_view unit, int digits) {
  // A prefix holds down to a tenth, so that the lengths of a millimetre drop share one.
  for (const auto& [prefix, size] : {std::pair{"", 1.0}, {"m", 1e-3}, {"u", 1e-6}, {"n", 1e-9}}) {
    if (std::abs(value) >= 0.0999 * size)
      return fmt::format("{:.{}g} {}{}", value / size, digits, prefix, unit);
  }
  return fmt::format("{:.{}g} {}", value, digits, unit);
}

std::string in_components(const Vec3& vector, std::string_view unit) {
  return fmt::format("({:.4g}, {:.4g}, {:.4g}) {}", vector.x(), vector.y(), vector.z(), unit);
}

std::string in_bytes(double bytes) {
  if (bytes >= 0.9995e12) return fmt::format("{:.3g} TB", bytes / 1e12);
  if (bytes >= 0.9995e9) return fmt::format("{:.3g} GB", bytes / 1e9);
  return fmt::format("{:.3g} MB", bytes / 1e6);
}

std::string format_duration(double seconds) {
  const double whole = std::round(seconds);
  if (whole < 60) return fmt::format("{:.0f} s", whole);
  if (whole < 3600) return fmt::format("{:.0f} min {:.0f} s", std::floor(whole / 60), std::fmod(whole, 60));
  if (whole < 48 * 3600) {
    return fmt::format("{:.0f} h {:.0f} min", std::floor(whole / 3600),
                       std::floor(std::fmod(whole, 3600) / 60));
  }
  return fmt::format("{:.3g} days", whole / (24 * 3600));
}

std::string as_shell_word(const std::string& text) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '/' || c == '.' || c == '_' || c == '-' || c == '=';
  };
  return std::ranges::all_of(text, is_plain) ? text : fmt::format("'{}'", replace_all(text, "'", R"('\'')"));
}

std::string with_commas(std::int64_t count) {
  std::string text = std::to_string(count);
  for (auto place = std::ssize(text) - 3; place > 0; place -= 3) text.insert(place, 1, ',');
  return text;
}

}  // namespace isph
