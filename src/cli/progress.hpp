#pragma once

#include <optional>
#include <ostream>
#include <string>

#include "isph/simulation/run.hpp"

namespace isph {

/// A bar that is redrawn in place on a terminal, or a plain line every so often for a log.
class ProgressDisplay {
 public:
  /// `columns` is the terminal's width, and none for a log. If the run `may_stop_early`, the time left is an
  /// upper limit.
  ProgressDisplay(std::ostream& out, std::optional<int> columns, bool may_stop_early);
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  ~ProgressDisplay() { clear(); }

  void update(const Progress& progress);
  /// Wipes the bar, so that other text can follow.
  void clear();

 private:
  [[nodiscard]] std::string describe(const Progress& progress) const;
  void draw_bar(const Progress& progress);

  std::ostream& out_;
  std::optional<int> columns_;
  bool may_stop_early_;
  /// The wall time spent settling, which says nothing about the pace afterwards.
  double settled_at_ = 0;
  /// The latest that was shown.
  std::optional<Progress> shown_;
};

/// The width of standard output, if it is a terminal that can redraw a line.
std::optional<int> terminal_columns();

}  // namespace isph
