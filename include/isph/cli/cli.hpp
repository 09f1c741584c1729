#pragma once

namespace isph {

/// The whole program. Returns its exit status.
int run_command_line(int argc, const char* const* argv);

}  // namespace isph
