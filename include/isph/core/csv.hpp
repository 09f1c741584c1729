// Tables as people save them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace isph {

inline constexpr std::size_t largest_table = 16 << 20;

/// The text of a file's bytes. `file` names it in messages. Throws InputError.
std::string decode_table(std::string_view bytes, const std::string& file);

/// A code fence, or the rule under the heading of a Markdown table.
bool is_markdown(std::string_view line);

/// The length of the YAML value at the front of `text`: up to the first comma outside brackets and quotes, or
/// the end. `npos` if a bracket or a quote is left open.
std::size_t value_length(std::string_view text);

/// Without the blanks at its ends, no-break spaces included.
std::string_view without_blanks(std::string_view text);

/// A cell that begins with a number which has `mark` inside it, cut there.
struct MarkedNumber {
  std::string_view whole;
  std::string_view fraction;

  MarkedNumber(std::string_view cell, std::string_view mark);
  [[nodiscard]] bool found() const { return !fraction.empty(); }
  [[nodiscard]] bool could_be_thousands() const {
    return fraction.size() == 3 && whole.size() <= 3 && !whole.starts_with('0');
  }
};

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
