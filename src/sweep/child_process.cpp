#include "sweep/child_process.hpp"

#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "isph/core/machine.hpp"
#include "isph/run/exit_status.hpp"

namespace isph {
namespace {

[[noreturn]] void fail_to_start(int error) {
  throw std::system_error(error, std::generic_category(), "cannot start a process");
}

/// Without what would pin every child's threads to the same cores, or make it join an MPI job.
std::vector<char*> child_environment() {
  std::vector<char*> variables;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const auto begins = [text = std::string_view(*entry)](std::string_view start) {
      return text.starts_with(start);
    };
    if (begins("OMP_PROC_BIND=") || begins("OMP_PLACES=") || begins("GOMP_CPU_AFFINITY=")) continue;
    if (begins("OMPI_") || begins("PMI_") || begins("PMIX_")) continue;
    variables.push_back(*entry);
  }
  variables.push_back(nullptr);
  return variables;
}

}  // namespace

ChildProcess::MemoryFile::MemoryFile() : descriptor(memfd_create("isph", MFD_CLOEXEC)) {
  if (descriptor < 0) fail_to_start(errno);
}

ChildProcess::MemoryFile::~MemoryFile() { close(descriptor); }

ChildProcess::ChildProcess(const std::vector<std::string>& program, std::vector<std::string> arguments,
                           std::string_view input, const sigset_t& held) {
  const MemoryFile source;
  if (pwrite(source.descriptor, input.data(), input.size(), 0) != std::ssize(input)) fail_to_start(EFBIG);
  // This link leads to the running program even after its file has been rebuilt.
  const char* file = program.empty() ? "/proc/self/exe" : program.front().c_str();
  arguments.insert(arguments.begin(), program.begin(), program.end());
  std::vector<char*> words;
  if (program.empty()) words.push_back(program_invocation_name);
  for (std::string& argument : arguments) words.push_back(argument.data());
  words.push_back(nullptr);
  const std::vector<char*> variables = child_environment();
  const cpu_set_t cpus = allowed_cpus();
  const pid_t parent = getpid();
  // If it was inherited as ignored, exit statuses are thrown away.
  if (struct sigaction action{}; sigaction(SIGCHLD, nullptr, &action) == 0 && action.sa_handler == SIG_IGN)
    std::signal(SIGCHLD, SIG_DFL);

  sigset_t before;
  pthread_sigmask(SIG_BLOCK, &held, &before);
  id_ = fork();
  if (id_ == 0) {
    // The parent has threads, so only system calls are safe here.
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    sched_setaffinity(0, sizeof cpus, &cpus);
    if (getppid() == parent && dup2(source.descriptor, STDIN_FILENO) >= 0 &&
        dup2(errors_.descriptor, STDERR_FILENO) >= 0) {
      execve(file, words.data(), variables.data());
    }
    _exit(static_cast<int>(Exit::internal));
  }
  const int error = errno;
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  if (id_ < 0) fail_to_start(error);
}

ChildProcess::~ChildProcess() {
  if (id_ == 0) return;
  ask_to_stop();
  waitpid(id_, nullptr, 0);
}

void ChildProcess::ask_to_stop() const {
  if (id_ != 0) kill(id_, SIGTERM);
}

std::optional<ChildProcess::Ending> ChildProcess::poll() {
  int status = 0;
  if (waitpid(id_, &status, WNOHANG) != id_) return std::nullopt;
  id_ = 0;
  Ending ending{.status = WIFEXITED(status) ? WEXITSTATUS(status) : 0,
                .signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0,
                .errors = {}};
  std::array<char, 4096> piece{};
  for (ssize_t size = 0;
       (size = pread(errors_.descriptor, piece.data(), piece.size(), std::ssize(ending.errors))) > 0;) {
    ending.errors.append(piece.data(), size);
  }
  return ending;
}

}  // namespace isph
