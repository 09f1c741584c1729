#include "sweep/variations.hpp"

#include <random>

#include "isph/core/errors.hpp"
#include "support/catch.hpp"
#include "sweep/results.hpp"
#include "sweep/table.hpp"

using namespace isph;

namespace {

using Texts = std::vector<std::string>;
using Rows = std::vector<Texts>;

std::string in_utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    for (const unsigned shift : {big_endian ? 8U : 0U, big_endian ? 0U : 8U})
      bytes += static_cast<char>(unit >> shift);
  }
  return bytes;
}

}  // namespace

TEST_CASE("the last list varies fastest") {
  const Variations product = combine_lists({"a=1,2", " b = x , y,z"});
  CHECK(product.rows == Rows{{"1", "x"}, {"1", "y"}, {"1", "z"}, {"2", "x"}, {"2", "y"}, {"2", "z"}});
  CHECK(product.settings(4) == Texts{"a=2", "b=y"});
}

TEST_CASE("a comma inside brackets or quotes is part of a value") {
  const std::string value = GENERATE("[0, 0, -1]", "{a: [1, 2], b: 'c]'}", "max(1, 2)", "'it''s, so'",
                                     R"("a\", b")", "it's", "t == 1");
  CHECK(combine_lists({"key=" + value + "," + value}).rows == Rows{{value}, {value}});
}

TEST_CASE("a bad list is refused") {
  const auto [lists, cause] = GENERATE(table<Texts, std::string>({
      {{"spacing"}, "expected KEY=A,B,C"},
      {{"=1,2"}, "expected KEY=A,B,C"},
      {{"a="}, "value 1 is empty"},
      {{"a=1,,2"}, "value 2 is empty"},
      {{"a=[1,2"}, "not closed"},
      {{"a='1,2"}, "not closed"},
      {{"a=1", "a=2"}, "varied already"},
  }));
  CHECK_THROWS_WITH(combine_lists(lists), ContainsSubstring(cause));
}

TEST_CASE("a product that is too large is refused") {
  Texts lists;
  for (char key = 'a'; key <= 'z'; ++key) lists.push_back(key + std::string("=0,1,2,3,4,5,6,7,8,9"));
  CHECK_THROWS_WITH(combine_lists(lists), ContainsSubstring("more than 100000"));
}

TEST_CASE("a table is the same however it was saved") {
  const std::string bytes = GENERATE(values<std::string>({
      "spacing,gravity\n62.5 µm,\"[0, 0, -1]\"\n-0.125,null\n",
      "\ufeffspacing,gravity\r\n62.5 µm,\"[0, 0, -1]\"\r\n-0.125,null",
      "spacing,gravity\r62.5 \xb5m,[0, 0, -1]\r-0.125,null\r\x1a",
      "\"spacing\", \"gravity\"\n \"62.5 µm\" , \"[0, 0, -1]\"\n\"'-0.125\",\u00a0null \n",
      "sep=;\nspacing;gravity;\n62,5 µm;[0, 0, -1];\n;;\n-0,125;null;\n",
      "Runs for May,\n\n# coarse\nspacing,gravity\n\n62.5 µm,[0, 0, -1]\n# 1,2\n-0.125,null\n,\n\n",
      ",spacing,gravity\n0,\"62,5 µm\",\"[0, 0, -1]\"\n,spacing,gravity\n1,-0.125,null\n",
      "spacing,Notes,gravity\n62.5 µm,\"1,000 (or so\",[0, 0, -1]\n-0.125,,null\n",
      "```csv\nspacing,gravity\n62.5 µm,[0, 0, -1]\n-0.125,null\n```\n",
      "| spacing | gravity |\n| --- | :-- |\n| 62.5 µm | [0, 0, -1] |\n| -0.125 | null |\n",
      in_utf16(u"\ufeffspacing\tgravity\r\n62.5 µm\t[0, 0, -1]\r\n-0.125\tnull\r\n", false),
      in_utf16(u"spacing|gravity\n62.5 µm|[0, 0, -1]\n-0.125|null\n", true),
  }));
  CAPTURE(bytes);
  const Variations table = parse_table(bytes, "t.csv");
  CHECK(table.keys == Texts{"spacing", "gravity"});
  CHECK(table.rows == Rows{{"62.5 µm", "[0, 0, -1]"}, {"-0.125", "null"}});
}

TEST_CASE("decimal commas in a single column are pointed out") {
  const Variations table = parse_table("spacing\n0,5\n", "t.csv");
  CHECK(table.rows == Rows{{"0.5"}});
  CHECK(table.warnings.size() == 1);
}

TEST_CASE("a table that could be misread is refused, with its line") {
  const auto [bytes, cause] = GENERATE(table<std::string, std::string>({
      {"", "no heading"},
      {"a,b\n", "no rows"},
      {"1,2\n3,4\n", "t.csv:1: found '1,2', expected a heading"},
      {"a,a\n1,2\n", "a twice"},
      {"a,spacing (mm)\n1,2\n", "'spacing (mm)' is not a key"},
      {"a,b\n\"1\n\",2\n3\n", "t.csv:4: there is no value for b"},
      {"a,b\n0,5,2\n", "t.csv:2: found '2' in column 3"},
      {"a,b\n1,\"2\n3,4\n", "t.csv:2: a quote is not closed"},
      {"a,b\n1,\"2\"3\n", "after a closing quote"},
      {"a,b\n1,[2,3\n", "not closed"},
      {"a;b\n1,000;2\n", "t.csv:2: '1,000' could have"},
      {"a;b\n1.000;2\n3;0,5\n", "t.csv:2: the table has decimal commas"},
      {"PK\x03\x04", "workbook"},
      {"\x01\x02\x03", "not text"},
  }));
  CHECK_THROWS_WITH(parse_table(bytes, "t.csv"), ContainsSubstring(cause));
}

TEST_CASE("any text is read as a full table or refused") {
  constexpr std::string_view alphabet = "ab1.,,;\t\"'[]# \n\n\r\xff";
  std::mt19937 random(1);
  int accepted = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    std::string bytes = trial % 2 == 0 ? "a,b\n" : "";
    for (int i = 0; i < 3 + trial % 12; ++i) bytes += alphabet[random() % alphabet.size()];
    try {
      const Variations table = parse_table(bytes, "t.csv");
      for (const Texts& row : table.rows) REQUIRE(row.size() == table.keys.size());
      ++accepted;
    } catch (const InputError& error) {
      REQUIRE(std::string_view(error.what()).starts_with("t.csv"));
    }
  }
  CHECK(accepted > 20);
}

TEST_CASE("sweep.csv keeps text as text, numbers as numbers and every member's measurements") {
  const Variations variations{{"time"}, {{"-1.5e-3"}, {"-1 mm"}, {"=1+2"}, {"[\"a\", 2]"}}};
  std::vector<Member> members(4);
  for (int index = 0; index < 4; ++index) members[index].index = index;
  members[0].outcome = {"finished", 1, {{"volume", -2}, {"@a.height", std::nullopt}}};
  members[1].outcome = {"steady", 0.5, {{"b.height", 3}, {"volume", 4}}};
  CHECK(sweep_csv(variations, members) ==
        "index,status,time,final.time,volume,'@a.height,b.height\n"
        "0,finished,-1.5e-3,1,-2,,\n"
        "1,steady,'-1 mm,0.5,4,,3\n"
        "2,pending,'=1+2,,,,\n"
        "3,pending,\"[\"\"a\"\", 2]\",,,,\n");
}
