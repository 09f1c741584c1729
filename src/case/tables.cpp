// The list of measured curves.

#include "case/sections.hpp"
#include "isph/core/csv.hpp"
#include "isph/core/curve.hpp"
#include "isph/core/errors.hpp"
#include "isph/core/text_files.hpp"

namespace isph {

void read_tables(Reader& in, Node& node, Case& setup) {
  in.list(node, [&](Node& entry, int /*index*/) {
    std::filesystem::path path;
    ColumnChoice argument;
    ColumnChoice value;
    const auto into = [](std::string& text, std::string_view expected) {
      return [&text, expected](const Node& given) { text = read_text(given, expected); };
    };
    std::string name;
    std::shared_ptr<const Curve> curve;
    in.attempt([&] {
      in.map(entry, {{"name", into(name, "a name")},
                     {"file", [&](Node& given) { path = in.path(given, "a CSV file"); }},
                     {"argument", into(argument.column, "a column")},
                     {"value", into(value.column, "a column")},
                     {"argument_unit", into(argument.unit, "a unit")},
                     {"value_unit", into(value.unit, "a unit")}});
      const Node& file = *entry.find("file");
      try {
        curve = std::make_shared<Curve>(
            parse_curve(read_input_file(path, "table", largest_table), path.string(), argument, value));
      } catch (const InputError& error) {
        refuse(file, error.what());
      }
      setup.input_files.push_back({file.path, path, fingerprint_of(path), false});
    });
    if (!name.empty()) in.add_table(*entry.find("name"), curve);
  });
}

}  // namespace isph
