#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "isph/verify/verify.hpp"

namespace isph {

struct CheckCommand {
  std::filesystem::path file;
  std::vector<std::string> settings;
};

struct RunCommand {
  std::filesystem::path file;
  std::vector<std::string> settings;
  std::optional<std::filesystem::path> output;
  std::optional<int> threads;
  bool resume = false;
  bool overwrite = false;
  /// In seconds.
  std::optional<double> max_wall_time;
  bool quiet = false;
  /// The case's text is on standard input, and `file` only names it. So a sweep's members run the case that
  /// it checked, even if the file is edited meanwhile.
  bool case_on_input = false;
};

struct SweepCommand {
  /// What the members have in common. `output` is the folder of the whole sweep.
  RunCommand run;
  /// The KEY=A,B,C of each --vary.
  std::vector<std::string> lists;
  std::optional<std::filesystem::path> table;
  /// The number of spacings.
  std::optional<int> refine;
  std::optional<int> jobs;
  bool list = false;
  std::optional<int> index;
  bool collect = false;
};

struct NewCommand {
  std::optional<std::string> example;
};

struct SchemaCommand {
  bool markdown = false;
};

struct VerifyCommand {
  VerifyOptions options;
  std::optional<int> threads;
};

/// The help or the version.
struct PrintCommand {
  std::string text;
};

using Command = std::variant<RunCommand, SweepCommand, CheckCommand, NewCommand, SchemaCommand, VerifyCommand,
                             PrintCommand>;

/// Throws InputError.
Command parse_arguments(int argc, const char* const* argv);

}  // namespace isph
