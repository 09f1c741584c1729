#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace isph {

/// The choice that is fewest edits from `word`, ignoring case; none if there are no choices.
std::optional<std::string> nearest_word(std::string_view word, const std::vector<std::string>& choices);

/// `text` with every `from` turned into `to`.
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);

}  // namespace isph
