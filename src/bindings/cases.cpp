// Reading cases, quantities and tables.

#include "bindings/bindings.hpp"
#include "case/node.hpp"
#include "case/source_text.hpp"
#include "isph/advice/preflight.hpp"
#include "isph/case/case.hpp"
#include "isph/core/columns.hpp"
#include "isph/core/csv.hpp"
#include "isph/core/formula.hpp"
#include "isph/core/text_files.hpp"
#include "isph/simulation/check.hpp"
#include "simulation/readings.hpp"
#include "sweep/table.hpp"

namespace isph {
namespace {

namespace fs = std::filesystem;

std::string unit_of(const std::optional<UnitDimension>& dimension) {
  return dimension ? si_unit(*dimension) : "";
}

py::list read_columns(const fs::path& file, const std::vector<std::string>& names) {
  py::list columns;
  for (const Column& column :
       parse_columns(read_input_file(file, "table", largest_table), file.string(), names))
    columns.append(py::make_tuple(text_for_python(column.name), column.values, unit_of(column.dimension)));
  return columns;
}

}  // namespace

void bind_cases(py::module_& module) {
  py::class_<Case>(module, "Case")
      .def(py::init(
          [](const std::string& text, const fs::path& file, const std::vector<std::string>& settings) {
            const py::gil_scoped_release unlocked;
            return parse_case(text, file, settings);
          }))
      .def_readonly("spacing", &Case::spacing)
      .def_property_readonly("geometry", [](const Case& setup) { return name_of(setup.geometry); })
      .def_property_readonly("stops_when_steady",
                             [](const Case& setup) { return setup.time.stop_when_steady; })
      .def_property_readonly("end", [](const Case& setup) { return setup.time.end; })
      .def_property_readonly("own_directory",
                             [](const Case& setup) {
                               return setup.output.names_directory ? std::optional(setup.output.directory)
                                                                   : std::nullopt;
                             })
      .def_property_readonly("mirrors",
                             [](const Case& setup) {
                               std::map<int, double> places;
                               for (int axis = 0; axis < 3; ++axis) {
                                 if (setup.domain.mirror[axis]) places[axis] = setup.domain.min[axis];
                               }
                               return places;
                             })
      .def_property_readonly("reads_earlier_runs",
                             [](const Case& setup) { return !setup.earlier_runs.empty(); })
      .def("measurement_names", names_of_measurements)
      .def("estimate_memory",
           [](const Case& setup) { return estimate_memory(setup, preview_layout(setup).particles); })
      .def("text_of",
           [](const Case& setup, const std::string& key) { return text_of_key(setup.resolved_yaml, key); });
  module.def("usable_memory", usable_memory);
  module.def("read_case_file", [](const fs::path& file) {
    return py::bytes(read_input_file(file, "case", largest_case_file));
  });
  module.def("quantity", [](const std::string& text) {
    const Formula formula(text);
    return std::pair(formula.value(), unit_of(formula.dimension()));
  });
  module.def("read_columns", read_columns);
  module.def("read_variations", [](const fs::path& file) {
    const Variations table = read_table(file);
    return std::tuple(table.keys, table.rows, table.warnings);
  });
}

}  // namespace isph
