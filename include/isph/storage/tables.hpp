// The CSV files of a run, in SI. They grow by whole rows. Everything here throws WriteError.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "isph/core/archive.hpp"
#include "isph/core/measurements.hpp"
#include "isph/core/vector.hpp"
#include "isph/storage/files.hpp"

namespace isph {

/// Text as a field that stays text: quoted if need be, and never taken for a spreadsheet's formula.
std::string csv_field(std::string text);

class Table {
 public:
  explicit Table(std::filesystem::path path) : path_(std::move(path)), file_(path_) {}

  /// Adds rows, with their newlines, after `heading` if the file is empty.
  void append(std::string_view heading, std::string_view rows);
  /// Storing flushes the file to disk and notes its length. Loading cuts off what was added since, and
  /// returns false if rows are missing. Lengths are in lines, which an editor's other line ends do not
  /// change.
  bool exchange(Archive& archive, const std::string& name);

 private:
  std::filesystem::path path_;
  GrowingFile file_;
  std::int64_t lines_ = 0;
};

/// series.csv: one row of measurements for each time.
class SeriesTable {
 public:
  explicit SeriesTable(std::filesystem::path path) : table_(std::move(path)) {}

  /// The first row fixes the columns.
  void add_row(double time, std::int64_t step, const Measurements& measurements);
  /// As `Table::exchange`.
  bool exchange(Archive& archive);

 private:
  Table table_;
  std::vector<std::string> columns_;
};

/// A separate body of liquid.
struct Drop {
  std::int64_t number;
  double volume;
  /// NaN along a direction in which it has none.
  Vec3 centroid;
  Vec3 velocity;
};

/// drops.csv: one row for each drop at each time.
class DropTable {
 public:
  explicit DropTable(std::filesystem::path path) : table_(std::move(path)) {}

  void add_rows(double time, const std::vector<Drop>& drops);
  /// As `Table::exchange`.
  bool exchange(Archive& archive) { return table_.exchange(archive, "drops_lines"); }

 private:
  Table table_;
};

/// Closed gas.
struct PocketRow {
  std::int64_t number;
  double volume;
  /// Over that of the open gas.
  double pressure;
  Vec3 centroid;
};

/// pockets.csv: one row for each pocket at each time. A run that has none leaves no file.
class PocketTable {
 public:
  explicit PocketTable(std::filesystem::path path) : path_(std::move(path)) {}

  void add_rows(double time, const std::vector<PocketRow>& pockets);
  /// As `Table::exchange`.
  bool exchange(Archive& archive);

 private:
  std::filesystem::path path_;
  std::optional<Table> table_;
};

struct DepositRow {
  std::string solute;
  std::string wall;
  Vec3 point;
  double mass;
};

/// deposits.csv: one row for each cell of a wall that holds any. It is replaced whole.
void write_deposits(const std::filesystem::path& path, const std::vector<DepositRow>& deposits);

}  // namespace isph
