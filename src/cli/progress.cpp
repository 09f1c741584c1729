#include "cli/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <string_view>

#include "isph/advice/wording.hpp"
#include "isph/core/ranks.hpp"

namespace isph {
namespace {

constexpr double redraw_seconds = 0.2;
/// A log gets a line for each tenth of the run, and at least one in this long.
constexpr double log_seconds = 30;
constexpr std::string_view wipe_line = "\r\033[K";

double fraction_done(const Progress& progress) {
  return std::clamp(progress.time / progress.end_time, 0.0, 1.0);
}

int percent_done(const Progress& progress) { return static_cast<int>(100 * fraction_done(progress) + 1e-9); }

}  // namespace

ProgressDisplay::ProgressDisplay(std::ostream& out, std::optional<int> columns, bool may_stop_early)
    : out_(out), columns_(columns), may_stop_early_(may_stop_early) {}

std::string ProgressDisplay::describe(const Progress& progress) const {
  if (progress.settling) return fmt::format(" settling before t = 0  step {}", progress.step);
  std::string text =
      fmt::format("{:3}%  t = {:.4g} s  step {}", percent_done(progress), progress.time, progress.step);
  const double seconds = progress.wall_seconds - settled_at_;
  const double advanced = progress.time - progress.start_time;
  // The first steps are not typical: lists are built and the solvers start cold.
  if (seconds >= 1 && advanced > 0 && progress.time < progress.end_time) {
    text += fmt::format("  {}{} left", may_stop_early_ ? "at most " : "",
                        format_duration(seconds * (progress.end_time - progress.time) / advanced));
  }
  return text;
}

void ProgressDisplay::draw_bar(const Progress& progress) {
  constexpr int room_for_text = 62;
  const int width = std::clamp(*columns_ - room_for_text, 0, 40);
  const int filled = static_cast<int>(width * fraction_done(progress));
  std::string line = describe(progress);
  if (width > 0) line = fmt::format("[{:#<{}}{:.<{}}]{}", "", filled, "", width - filled, line);
  // A line that wraps cannot be wiped.
  out_ << wipe_line << line.substr(0, *columns_ - 1) << std::flush;
}

void ProgressDisplay::update(const Progress& progress) {
  if (progress.settling) settled_at_ = progress.wall_seconds;
  const Progress last = shown_.value_or(Progress{.time = progress.start_time, .end_time = progress.end_time});
  const double waited = progress.wall_seconds - last.wall_seconds;
  if (columns_) {
    if (shown_ && waited < redraw_seconds) return;
    draw_bar(progress);
  } else {
    const bool is_news =
        percent_done(progress) / 10 != percent_done(last) / 10 || progress.settling != last.settling;
    if (waited < log_seconds && !is_news) return;
    out_ << describe(progress) << '\n' << std::flush;
  }
  shown_ = progress;
}

void ProgressDisplay::clear() {
  if (!columns_ || !shown_) return;
  out_ << wipe_line << std::flush;
  shown_.reset();
}

std::optional<int> terminal_columns() {
  // mpirun gives each rank a terminal of its own, also when it prints to a file.
  if (ranks::several() || std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr) return std::nullopt;
  const char* terminal = std::getenv("TERM");
  if (isatty(STDOUT_FILENO) == 0 || (terminal != nullptr && std::string_view(terminal) == "dumb"))
    return std::nullopt;
  winsize size{};
  return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace isph
