#pragma once

#include <cstdint>
#include <filesystem>

#include "isph/measure/measurements.hpp"
#include "isph/storage/files.hpp"

namespace isph {

/// series.csv: one row of measurements for each time, added whole. Throws WriteError.
class SeriesTable {
 public:
  explicit SeriesTable(std::filesystem::path path) : file_(std::move(path)) {}

  /// The first row also writes the heading. `time` is in seconds.
  void add_row(double time, std::int64_t step, const Measurements& measurements);

 private:
  GrowingFile file_;
  bool has_heading_ = false;
};

}  // namespace isph
