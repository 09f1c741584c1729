#include <pthread.h>

#include "bindings/bindings.hpp"
#include "isph/cli/cli.hpp"
#include "isph/core/errors.hpp"

namespace isph {
namespace {

void raise_as(const char* name, const std::exception& error) {
  const py::object kind = py::module_::import("isph.errors").attr(name);
  PyErr_SetObject(kind.ptr(), text_for_python(error.what()).attr("rstrip")().ptr());
}

void translate(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const InputError& error) {
    raise_as("InputError", error);
  } catch (const SolverError& error) {
    raise_as("SolverError", error);
  } catch (const WriteError& error) {
    raise_as("WriteError", error);
  } catch (const std::filesystem::filesystem_error& error) {
    raise_as("WriteError", error);
  }
}

/// For the members of a sweep, each of which has a process of its own.
int run_as_program(const std::vector<std::string>& arguments) {
  std::vector<const char*> words{"isph"};
  for (const std::string& argument : arguments) words.push_back(argument.c_str());
  return run_command_line(static_cast<int>(words.size()), words.data());
}

}  // namespace
}  // namespace isph

PYBIND11_MODULE(_core, module) {
  using namespace isph;
  option_names() = {
      .set = "the setting", .output = "output=", .resume = "resume=True", .overwrite = "overwrite=True"};
  py::register_local_exception_translator(translate);
  // A process that multiprocessing forks would otherwise wait for threads that only its parent has.
  pthread_atfork([] { omp_pause_resource_all(omp_pause_soft); }, nullptr, nullptr);
  module.attr("version") = ISPH_VERSION;
  module.def("default_thread_count", default_thread_count);
  module.def("run_as_program", run_as_program);
  bind_cases(module);
  bind_runs(module);
  bind_simulation(module);
}
