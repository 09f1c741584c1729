#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace isph {

/// The bytes of a file or a pipe. `what` is its name in messages, such as "table". Throws InputError if it
/// cannot be read or has more than `largest` bytes, which should be whole MiB.
std::string read_input_file(const std::filesystem::path& file, std::string_view what, std::size_t largest);

/// Of a file's bytes.
std::string fingerprint_of(const std::filesystem::path& path);

struct DecodedText {
  /// UTF-8, with LF line ends and no byte-order mark.
  std::string text;
  /// False if bytes that stand for no character were left out.
  bool is_whole;
};

/// From UTF-8, UTF-16, UTF-32, or the Windows-1252 of Excel's plain CSV.
DecodedText decode_text(std::string_view bytes);

}  // namespace isph
