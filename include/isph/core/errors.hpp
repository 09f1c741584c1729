#pragma once

#include <stdexcept>
#include <string>

namespace isph {

/// A bad case or command line, found before anything is written. Exit status 2.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The solution diverged or a linear solve failed. Exit status 3.
struct SolverError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The case asks for what no liquid can do, such as to fit where there is no room or to obey a formula
/// that has no value. A shorter step would not help.
struct Impasse : SolverError {
  using SolverError::SolverError;
};

/// A file could not be written. Exit status 4.
struct WriteError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// How messages name the choices that they suggest. A program whose users make those otherwise
/// renames them before it starts a run.
struct OptionNames {
  std::string set = "set";
  std::string output = "output.directory";
  std::string resume = "RunOptions::resume";
  std::string overwrite = "RunOptions::overwrite";
  std::string jobs = "jobs";
  /// Empty if one member of a sweep cannot be run alone.
  std::string index = {};
};

inline OptionNames& option_names() {
  static OptionNames names;
  return names;
}

}  // namespace isph
