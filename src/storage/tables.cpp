#include "isph/storage/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fstream>

namespace isph {
namespace {

/// With the comma before it.
std::string csv_value(double value) { return std::isfinite(value) ? fmt::format(",{:.10g}", value) : ","; }

}  // namespace

std::string csv_field(std::string text) {
  if (text.find_first_of("=+-@\t\r") == 0) text.insert(0, 1, '\'');
  if (text.find_first_of(",\"\r\n") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char character : text) quoted.append(character == '"' ? 2 : 1, character);
  return quoted + '"';
}

void Table::append(std::string_view heading, std::string_view rows) {
  const std::string text = lines_ == 0 ? fmt::format("{}\n{}", heading, rows) : std::string(rows);
  file_.append(text);
  lines_ += std::ranges::count(text, '\n');
}

bool Table::exchange(Archive& archive, const std::string& name) {
  const std::int64_t saved_lines = archive.pass(name, lines_);
  if (!archive.is_loading()) {
    file_.sync();
    return true;
  }
  std::ifstream file(path_, std::ios::binary);
  std::int64_t length = 0;
  lines_ = 0;
  for (std::string line; lines_ < saved_lines && std::getline(file, line) && !file.eof(); ++lines_)
    length += std::ssize(line) + 1;
  file_.cut_to(length);
  return lines_ == saved_lines;
}

void SeriesTable::add_row(double time, std::int64_t step, const Measurements& measurements) {
  if (columns_.empty()) {
    for (const Measurement& measurement : measurements) columns_.push_back(measurement.name);
  }
  std::string heading = "time,step";
  std::string row = fmt::format("{:.15g},{}", time, step);
  for (const std::string& column : columns_) {
    heading += ',' + csv_field(column);
    row += csv_value(value_of(measurements, column).value_or(NAN));
  }
  table_.append(heading, row + '\n');
}

bool SeriesTable::exchange(Archive& archive) {
  archive("series_columns", columns_);
  return table_.exchange(archive, "series_lines");
}

void DropTable::add_rows(double time, const std::vector<Drop>& drops) {
  std::string rows;
  for (const Drop& drop : drops) {
    rows += fmt::format("{:.15g},{}{}", time, drop.number, csv_value(drop.volume));
    for (const double value : drop.centroid) rows += csv_value(value);
    for (const double value : drop.velocity) rows += csv_value(value);
    rows += '\n';
  }
  table_.append("time,drop,volume,centroid_x,centroid_y,centroid_z,velocity_x,velocity_y,velocity_z", rows);
}

void PocketTable::add_rows(double time, const std::vector<PocketRow>& pockets) {
  if (pockets.empty()) return;
  std::string rows;
  for (const PocketRow& pocket : pockets) {
    rows += fmt::format("{:.15g},{}{}{}", time, pocket.number, csv_value(pocket.volume),
                        csv_value(pocket.pressure));
    for (const double value : pocket.centroid) rows += csv_value(value);
    rows += '\n';
  }
  if (!table_) table_.emplace(path_);
  table_->append("time,pocket,volume,pressure,centroid_x,centroid_y,centroid_z", rows);
}

void write_deposits(const std::filesystem::path& path, const std::vector<DepositRow>& deposits) {
  std::string text = "solute,wall,x,y,z,mass\n";
  for (const DepositRow& deposit : deposits) {
    text += fmt::format("{},{}", csv_field(deposit.solute), csv_field(deposit.wall));
    for (const double value : deposit.point) text += csv_value(value);
    text += csv_value(deposit.mass) + '\n';
  }
  write_whole(path, text);
}

bool PocketTable::exchange(Archive& archive) {
  const std::string name = "pockets_lines";
  if (archive.is_loading() && archive.entries().contains(name)) table_.emplace(path_);
  if (table_) return table_->exchange(archive, name);
  std::error_code ignored;
  if (archive.is_loading()) std::filesystem::remove(path_, ignored);
  return true;
}

}  // namespace isph
