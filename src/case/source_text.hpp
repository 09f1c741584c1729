#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "case/node.hpp"

namespace isph {

/// In bytes; a thousand times a usual case.
inline constexpr std::size_t largest_case_file = 1 << 20;

/// The text of a case, checked and made plain: UTF-8 with no byte-order mark, CR or typographic punctuation.
class SourceText {
 public:
  /// Throws Problem if it is too large, is not text, or is indented with tabs.
  explicit SourceText(std::string_view raw);

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] int line_count() const { return static_cast<int>(line_starts_.size()) - 1; }
  /// Counting from 0, as yaml-cpp does. Empty past the end.
  [[nodiscard]] std::string_view line(int index) const;
  /// From a line and a byte in it, counting from 0, to a line and a character, counting from 1.
  [[nodiscard]] Place place(int index, int byte) const;

 private:
  void check_line(int index) const;

  std::string text_;
  std::vector<std::size_t> line_starts_;
};

}  // namespace isph
