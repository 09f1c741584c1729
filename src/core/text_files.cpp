#include "isph/core/text_files.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <fstream>
#include <system_error>

#include "isph/core/errors.hpp"
#include "isph/core/spelling.hpp"

namespace isph {
namespace {

DecodedText convert_to_utf8(std::string_view bytes, const char* encoding) {
  std::string text(3 * bytes.size(), '\0');
  char* from = const_cast<char*>(bytes.data());  // iconv only reads it
  char* to = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  iconv_t converter = iconv_open("UTF-8//IGNORE", encoding);
  const bool is_whole = iconv(converter, &from, &unread, &to, &room) == 0;
  iconv_close(converter);
  text.resize(text.size() - room);
  return {std::move(text), is_whole};
}

/// YAML's rule: by the byte-order mark, or the zeros that a first character in ASCII leaves.
const char* encoding_of(std::string_view bytes) {
  const auto zero_at = [&](std::size_t place) { return place < bytes.size() && bytes[place] == '\0'; };
  if (zero_at(0) && zero_at(1)) return "UTF-32BE";
  if (zero_at(2) && zero_at(3)) return "UTF-32LE";
  if (bytes.starts_with("\xfe\xff") || zero_at(0)) return "UTF-16BE";
  if (bytes.starts_with("\xff\xfe") || zero_at(1)) return "UTF-16LE";
  return convert_to_utf8(bytes, "UTF-8").is_whole ? "UTF-8" : "WINDOWS-1252";
}

}  // namespace

std::string read_input_file(const std::filesystem::path& file, std::string_view what, std::size_t largest) {
  std::ifstream stream(file, std::ios::binary);
  std::string bytes;
  for (std::array<char, 4096> piece{}; stream && bytes.size() <= largest;) {
    stream.read(piece.data(), piece.size());
    bytes.append(piece.data(), stream.gcount());
  }
  if (!stream.is_open() || stream.bad()) {
    throw InputError(fmt::format("{}: cannot read the {}: {}", file.string(), what,
                                 std::generic_category().message(errno)));
  }
  if (bytes.size() > largest) {
    throw InputError(
        fmt::format("{}: the file is larger than {} MiB; is it a {}?", file.string(), largest >> 20U, what));
  }
  return bytes;
}

/// FNV-1a, which is the same on every machine.
std::string fingerprint_of(const std::filesystem::path& path) {
  std::ifstream stream(path, std::ios::binary);
  std::array<char, 1 << 16> block{};
  std::uint64_t hash = 0xcbf29ce484222325;
  while (stream.read(block.data(), block.size()).gcount() > 0) {
    for (const char byte : std::string_view(block.data(), stream.gcount())) {
      hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
    }
  }
  return fmt::format("{:016x}", hash);
}

DecodedText decode_text(std::string_view bytes) {
  const auto [text, is_whole] = convert_to_utf8(bytes, encoding_of(bytes));
  return {replace_all(replace_all(replace_all(text, "\ufeff", ""), "\r\n", "\n"), "\r", "\n"), is_whole};
}

}  // namespace isph
