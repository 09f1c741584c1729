#include "isph/core/text_files.hpp"

#include "support/catch.hpp"

using namespace isph;
using namespace std::string_view_literals;

TEST_CASE("text is the same in every encoding and with any line ends") {
  const std::string_view bytes =
      GENERATE("a\xc2\xb5\n"sv, "\xef\xbb\xbf\x61\xc2\xb5\r\n"sv, "a\xb5\r"sv, "a\0\xb5\0\n\0"sv,
               "\0a\0\xb5\0\n"sv, "\xff\xfe\x61\0\xb5\0\r\0\n\0"sv, "\xfe\xff\0a\0\xb5\0\n"sv,
               "a\0\0\0\xb5\0\0\0\n\0\0\0"sv, "\0\0\xfe\xff\0\0\0a\0\0\0\xb5\0\0\0\n"sv);
  const DecodedText decoded = decode_text(bytes);
  CHECK(decoded.text == "a\u00b5\n");
  CHECK(decoded.is_whole);
}

TEST_CASE("what stands for no character is left out, and that is told") {
  const DecodedText decoded = decode_text(GENERATE("a\x81z"sv, "a\0z\0!"sv, "\xff\xfe\x61\0\0\xdcz\0"sv));
  CHECK(decoded.text == "az");
  CHECK_FALSE(decoded.is_whole);
}
