// The module isph._core. scripts/isph/_core.pyi declares it, and the rest of that package is what users call.
#pragma once

#include <omp.h>
#include <pybind11/functional.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include <chrono>
#include <exception>
#include <optional>
#include <utility>

#include "cli/threads.hpp"

namespace isph {

namespace py = pybind11;

void bind_cases(py::module_& module);
void bind_runs(py::module_& module);
void bind_simulation(py::module_& module);

/// Sets OpenMP's thread count for this thread, and gives the other libraries of the process theirs back.
class ThreadCount {
 public:
  explicit ThreadCount(std::optional<int> threads) { use_threads(threads); }
  ThreadCount(const ThreadCount&) = delete;
  ThreadCount& operator=(const ThreadCount&) = delete;
  ~ThreadCount() { omp_set_num_threads(before_); }

 private:
  int before_ = omp_get_max_threads();
};

/// Calls Python between the steps of work that runs without the interpreter's lock. An exception, such as
/// that of Ctrl-C, is kept until the work has stopped in good order.
class Interruption {
 public:
  template <class Call>
  void call(const Call& python) {
    if (error_) return;
    const py::gil_scoped_acquire lock;
    try {
      python();
    } catch (const py::error_already_set&) {
      error_ = std::current_exception();
    }
  }

  /// As `call`, after the handlers of signals, but only now and then: the lock may be slow to come.
  template <class Call>
  void poll(const Call& python) {
    const auto now = std::chrono::steady_clock::now();
    if (now < next_poll_) return;
    next_poll_ = now + std::chrono::milliseconds(50);
    call([&] {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      python();
    });
  }

  [[nodiscard]] bool has_come() const { return error_ != nullptr; }
  void raise_if_any() const {
    if (error_) std::rethrow_exception(error_);
  }

 private:
  std::exception_ptr error_;
  std::chrono::steady_clock::time_point next_poll_;
};

/// Messages quote users' files, whose bytes may be no UTF-8.
inline py::str text_for_python(const std::string& bytes) {
  return py::bytes(bytes).attr("decode")("utf-8", "replace");
}

}  // namespace isph
