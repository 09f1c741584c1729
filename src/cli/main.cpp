#include "isph/cli/cli.hpp"

int main(int argc, char** argv) { return isph::run_command_line(argc, argv); }
