#include "isph/cli/cli.hpp"
#include "isph/core/errors.hpp"

int main(int argc, char** argv) {
  isph::option_names() = {.set = "--set",
                          .output = "--output",
                          .resume = "--resume",
                          .overwrite = "--overwrite",
                          .jobs = "--jobs",
                          .index = "--index"};
  return isph::run_command_line(argc, argv);
}
