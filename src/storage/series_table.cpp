#include "isph/storage/series_table.hpp"

#include <fmt/format.h>

namespace isph {
namespace {

/// A name as a field that stays text: quoted if need be, and never taken for a spreadsheet's formula.
std::string csv_field(std::string name) {
  if (name.find_first_of("=+-@\t\r") == 0) name.insert(0, 1, '\'');
  if (name.find_first_of(",\"\r\n") == std::string::npos) return name;
  std::string quoted = "\"";
  for (const char character : name) quoted.append(character == '"' ? 2 : 1, character);
  return quoted + '"';
}

}  // namespace

void SeriesTable::add_row(double time, std::int64_t step, const Measurements& measurements) {
  std::string text;
  if (!has_heading_) {
    text = "time,step";
    for (const Measurement& measurement : measurements) text += ',' + csv_field(measurement.name);
    text += '\n';
  }
  text += fmt::format("{:.15g},{}", time, step);
  for (const Measurement& measurement : measurements) {
    text += measurement.value ? fmt::format(",{:.10g}", *measurement.value) : ",";
  }
  file_.append(text + '\n');
  has_heading_ = true;
}

}  // namespace isph
