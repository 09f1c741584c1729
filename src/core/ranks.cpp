// What the ranks do in any build. The calls that need MPI are in ranks_mpi.cpp, or else ranks_serial.cpp.
#include "isph/core/ranks.hpp"

#include <exception>
#include <new>

#include "isph/core/errors.hpp"

namespace isph::ranks {
namespace {

enum class ErrorKind { input, solver, write, memory, other };

struct CaughtError {
  ErrorKind kind = ErrorKind::other;
  std::string message;
};

CaughtError describe(const std::exception_ptr& thrown) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    return {ErrorKind::input, error.what()};
  } catch (const SolverError& error) {
    return {ErrorKind::solver, error.what()};
  } catch (const WriteError& error) {
    return {ErrorKind::write, error.what()};
  } catch (const std::bad_alloc& error) {
    return {ErrorKind::memory, error.what()};
  } catch (const std::exception& error) {
    return {ErrorKind::other, error.what()};
  }
}

[[noreturn]] void throw_again(const CaughtError& error) {
  switch (error.kind) {
    case ErrorKind::input:
      throw InputError(error.message);
    case ErrorKind::solver:
      throw SolverError(error.message);
    case ErrorKind::write:
      throw WriteError(error.message);
    case ErrorKind::memory:
      throw std::bad_alloc();
    default:
      throw std::runtime_error(error.message);
  }
}

}  // namespace

Traffic& traffic() {
  static Traffic counters;
  return counters;
}

void together(const std::function<void()>& work) {
  if (!several()) return work();
  std::exception_ptr thrown;
  try {
    work();
  } catch (const std::exception&) {
    thrown = std::current_exception();
  }
  const int lowest = min(thrown ? rank() : count());
  if (lowest == count()) return;
  CaughtError error = thrown ? describe(thrown) : CaughtError{};
  broadcast(error.kind, lowest);
  broadcast(error.message, lowest);
  throw_again(error);
}

void on_first(const std::function<void()>& work) {
  together([&] {
    if (is_first()) work();
  });
}

bool any(bool value) { return max(static_cast<int>(value)) != 0; }

void broadcast(std::string& text, int root) {
  std::size_t size = text.size();
  broadcast(size, root);
  text.resize(size);
  bytes::broadcast(text.data(), size, 1, root);
}

}  // namespace isph::ranks
