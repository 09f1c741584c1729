#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace isph::mesh {

/// Reads words and numbers from text, in any locale and with any line ends. Throws InputError naming the
/// line.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : text_(text) {}

  /// Empty at the end of the text.
  std::string_view word();
  /// Empty at a # and at the end of the line, which a backslash puts off.
  std::string_view word_in_line();
  /// Moves past the end of the line, and of those that backslashes join to it.
  void skip_statement();
  /// Moves to the start of the next line.
  void skip_line();
  [[nodiscard]] bool at_end() const { return position_ == text_.size(); }
  [[nodiscard]] std::size_t position() const { return position_; }

  /// Reads the next word, which must be `keyword` in either case.
  void expect(std::string_view keyword);
  /// Finite. A decimal comma is taken for a point.
  [[nodiscard]] double coordinate(std::string_view word) const;
  [[nodiscard]] std::int64_t integer(std::string_view word) const;

  [[noreturn]] void fail(const std::string& defect) const;
  [[noreturn]] void fail_expecting(std::string_view expected, std::string_view found) const;

 private:
  std::string_view text_;
  std::size_t position_ = 0;
};

/// `keyword` is in lower case, and `word` in either.
bool is_keyword(std::string_view word, std::string_view keyword);

}  // namespace isph::mesh
