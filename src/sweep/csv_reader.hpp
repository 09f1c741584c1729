#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace isph {

/// Takes the rows of a table one by one. Lines end with LF.
class CsvReader {
 public:
  /// `file` names the text in messages.
  CsvReader(std::string_view text, std::string file) : rest_(text), file_(std::move(file)) {}

  [[nodiscard]] bool at_end() const { return rest_.empty(); }
  /// The text of the next line, which is not taken.
  [[nodiscard]] std::string_view next_line() const { return rest_.substr(0, rest_.find('\n')); }
  void skip_line();
  /// The cells of the next row, without their quotes and outer blanks. A comma inside brackets does not end a
  /// cell, since people who type [0, 0, 1] leave out the quotes. Throws InputError.
  std::vector<std::string> take_row(char separator);
  /// Throws InputError, naming the line on which the latest row began.
  [[noreturn]] void refuse(std::string_view reason) const;
  [[nodiscard]] int row_line() const { return row_line_; }

 private:
  std::string take_quoted_cell();
  std::string take_plain_cell(char separator);

  std::string_view rest_;
  std::string file_;
  int line_ = 1;
  int row_line_ = 1;
};

}  // namespace isph
