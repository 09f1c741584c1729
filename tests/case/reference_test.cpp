// What is made from the table of keys, and from the examples.

#include "isph/case/reference.hpp"

#include <fstream>
#include <set>
#include <sstream>

#include "case/keys.hpp"
#include "case/sample_case.hpp"
#include "isph/case/examples.hpp"

using namespace isph;

namespace {

std::string source_file(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(ISPH_SOURCE_DIR "/" + path, std::ios::binary).rdbuf();
  return bytes.str();
}

}  // namespace

TEST_CASE("the committed reference and schema are current") {
  INFO("isph schema > docs/case.schema.json; isph schema --markdown > docs/keys.md");
  CHECK((source_file("docs/keys.md") == key_reference()));
  CHECK((source_file("docs/case.schema.json") == case_schema()));
}

TEST_CASE("every group of keys can be reached from the top") {
  std::set<std::string_view> opened{root_key().form.group};
  for (const KeyGroup& group : key_groups()) {
    for (const KeyDescription& key : group.keys) {
      if (!key.form.group.empty()) opened.insert(key_group(key.form.group).name);
    }
  }
  CHECK(opened.size() == key_groups().size());
}

TEST_CASE("the reference explains every key") {
  const std::string page = key_reference();
  for (const KeyGroup& group : key_groups()) {
    for (const KeyDescription& key : group.keys) {
      CAPTURE(group.name, key.name);
      CHECK(page.find(key.help) != std::string::npos);
    }
  }
}

TEST_CASE("the examples are built in, with their companions") {
  REQUIRE_FALSE(example_names().empty());
  for (const std::string& name : example_names()) {
    CAPTURE(name);
    CHECK(example_text(name) == source_file("cases/" + name + ".yaml"));
    CHECK(example_summary(name).size() > 10);
    const std::vector<ExampleFile> companions = example_companions(name);
    CHECK(companions.empty() == read_case(ISPH_SOURCE_DIR "/cases/" + name + ".yaml").input_files.empty());
    for (const ExampleFile& file : companions) CHECK((file.bytes == source_file("cases/" + file.path)));
  }
  CHECK_THROWS_WITH(example_text("sesile_60"), ContainsSubstring("the nearest is 'sessile_60deg'"));
}
