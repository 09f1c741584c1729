#include "cli/progress.hpp"

#include <algorithm>
#include <sstream>

#include "isph/advice/wording.hpp"
#include "support/catch.hpp"

using namespace isph;

TEST_CASE("durations are rounded to two units") {
  CHECK(format_duration(8.4) == "8 s");
  CHECK(format_duration(59.7) == "1 min 0 s");
  CHECK(format_duration(7530) == "2 h 5 min");
  CHECK(format_duration(3 * 86400) == "3 days");
}

TEST_CASE("a log gets a plain line for each tenth, and one in every half minute") {
  const auto log_of = [](double seconds_per_step) {
    std::ostringstream out;
    ProgressDisplay display(out, std::nullopt, false);
    for (int step = 1; step <= 1000; ++step)
      display.update({step * 1e-3, 1, step, 10, step * seconds_per_step});
    return out.str();
  };
  const std::string quick = log_of(0.02);
  CHECK(std::ranges::count(quick, '\n') == 10);
  CHECK(quick.find_first_of("\r\033") == std::string::npos);
  CHECK_THAT(quick, ContainsSubstring(" 50%  t = 0.5 s  step 500  10 s left\n"));
  CHECK(std::ranges::count(log_of(3), '\n') == 100);
}

TEST_CASE("the time left goes by the pace since the run resumed or finished settling") {
  std::ostringstream out;
  ProgressDisplay display(out, std::nullopt, false);
  SECTION("after resuming") {
    display.update({.time = 0.51, .end_time = 1, .step = 510, .wall_seconds = 1, .start_time = 0.5});
    display.update({.time = 0.6, .end_time = 1, .step = 600, .wall_seconds = 10, .start_time = 0.5});
    CHECK(out.str() == " 60%  t = 0.6 s  step 600  40 s left\n");
  }
  SECTION("after settling") {
    display.update({.end_time = 1, .step = 1, .wall_seconds = 1, .settling = true});
    display.update({.end_time = 1, .step = 20, .wall_seconds = 20, .settling = true});
    display.update({.time = 0.2, .end_time = 1, .step = 2, .wall_seconds = 22});
    CHECK(out.str() == " settling before t = 0  step 1\n 20%  t = 0.2 s  step 2  8 s left\n");
  }
}

TEST_CASE("a terminal gets one line that fits, and is wiped at the end") {
  const int columns = GENERATE(20, 80, 300);
  std::ostringstream out;
  {
    ProgressDisplay display(out, columns, true);
    display.update({0.25, 1, 100, 10, 10});
    const std::string first = out.str();
    CHECK(std::ssize(first) - std::ssize(std::string("\r\033[K")) < columns);
    if (columns >= 80) CHECK_THAT(first, ContainsSubstring("#.") && ContainsSubstring("at most 30 s left"));
    display.update({0.26, 1, 101, 10, 10.01});
    CHECK(out.str() == first);
  }
  CHECK(out.str().ends_with("\r\033[K"));
  CHECK(out.str().find('\n') == std::string::npos);
}
