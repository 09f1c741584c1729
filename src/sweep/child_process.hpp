#pragma once

#include <sys/types.h>

#include <csignal>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace isph {

/// Another copy of this program, or a program with its first arguments. It is asked to stop if this one dies,
/// so it is never left behind.
class ChildProcess {
 public:
  struct Ending {
    /// The exit status, unless a signal killed it.
    int status = 0;
    int signal = 0;
    /// What it wrote to standard error.
    std::string errors;
  };

  /// No shell reads the arguments. `input` is its standard input, and it starts with the signals `held`
  /// blocked. Throws std::system_error.
  ChildProcess(const std::vector<std::string>& program, std::vector<std::string> arguments,
               std::string_view input, const sigset_t& held);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  /// Asks it to stop if it still runs, and waits for that.
  ~ChildProcess();

  void ask_to_stop() const;
  /// None while it runs. Not to be called again once it has ended.
  std::optional<Ending> poll();

 private:
  /// A file in memory. Unlike a pipe it never fills, so nobody has to wait on it.
  struct MemoryFile {
    MemoryFile();
    MemoryFile(const MemoryFile&) = delete;
    MemoryFile& operator=(const MemoryFile&) = delete;
    ~MemoryFile();
    int descriptor;
  };

  MemoryFile errors_;
  /// 0 once it has ended.
  pid_t id_ = 0;
};

}  // namespace isph
