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
  bool overwrite = false;
  bool quiet = false;
};

struct VerifyCommand {
  VerifyOptions options;
  std::optional<int> threads;
};

/// The help or the version.
struct PrintCommand {
  std::string text;
};

using Command = std::variant<RunCommand, CheckCommand, VerifyCommand, PrintCommand>;

/// Throws InputError.
Command parse_arguments(int argc, const char* const* argv);

}  // namespace isph
