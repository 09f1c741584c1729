// A case that is stepped and read in memory. All that Python gets is a copy, in SI.

#include "isph/simulation/simulation.hpp"

#include "advice/report.hpp"
#include "advice/warnings.hpp"
#include "bindings/bindings.hpp"
#include "isph/advice/preflight.hpp"
#include "isph/core/errors.hpp"
#include "isph/core/recorder.hpp"
#include "storage/interleaved.hpp"

namespace isph {
namespace {

template <class Value>
py::array array_of(const std::vector<Value>& values, py::ssize_t components) {
  const py::ssize_t count = std::ssize(values) / components;
  if (components == 1) return py::array_t<Value>(count, values.data());
  return py::array_t<Value>({count, components}, values.data());
}

class LiveSimulation {
 public:
  LiveSimulation(const Case& setup, std::optional<int> threads)
      : threads_(threads.value_or(default_thread_count())) {
    const py::gil_scoped_release unlocked;
    const ThreadCount count(threads_);
    const std::vector<Site> sites = lay_out(setup);
    simulation_ = std::make_unique<Simulation>(setup, sites);
    warnings = find_warnings(setup, sites);
  }

  /// Settles, if that is still to do. Then steps until `target`, but takes at most `most_steps`, and none
  /// once the liquid is gone or, if the case asks for that, steady. `on_progress` is given the time, and may
  /// raise.
  void advance(double target, std::int64_t most_steps, bool until_steady, const py::function& on_progress) {
    if (!failure_.empty()) throw SolverError(failure_);
    Simulation& simulation = *simulation_;
    Interruption interruption;
    try {
      const py::gil_scoped_release unlocked;
      const ThreadCount count(threads_);
      const std::int64_t first = simulation.state().step;
      while (!interruption.has_come() && !simulation.has_run_dry() && !(until_steady && is_steady)) {
        if (simulation.is_settling()) {
          simulation.step_settling();
        } else if (simulation.time() < target && simulation.state().step - first < most_steps) {
          simulation.step_toward(target);
          is_steady =
              simulation.setup().time.stop_when_steady && !simulation.has_run_dry() && simulation.is_steady();
        } else {
          break;
        }
        interruption.poll([&] { on_progress(simulation.time()); });
      }
    } catch (const SolverError& error) {
      failure_ = describe_failure(simulation, error);
      throw SolverError(failure_);
    }
    interruption.raise_if_any();
  }

  std::vector<std::tuple<std::string, double, std::string>> measure() {
    const ThreadCount count(threads_);
    std::vector<std::tuple<std::string, double, std::string>> rows;
    for (const auto& [name, value, unit] : simulation_->measure())
      rows.emplace_back(name, value.value_or(NAN), unit);
    return rows;
  }

  [[nodiscard]] py::array points() const {
    const Particles& particles = simulation_->state().particles;
    return array_of(
        interleaved(particles.position, 0, particles.liquid_count(), simulation_->model().scales.length), 3);
  }

  /// Those of a snapshot, each with its unit.
  [[nodiscard]] py::dict fields() const {
    const Particles& particles = simulation_->state().particles;
    const Scales& scales = simulation_->model().scales;
    py::dict all;
    particles.for_each_field([&](const FieldInfo& info, const auto& field) {
      if (const std::optional<Dimension> of = info.snapshot_dimension) {
        all[py::str(info.name)] = py::make_tuple(
            array_of(interleaved(field, 0, particles.liquid_count(), scales.reported_unit(*of)),
                     field.components),
            reported_unit_name(*of, scales));
      }
    });
    return all;
  }

  /// A row for each point: its place, and the normal.
  py::array surface() {
    const ThreadCount count(threads_);
    std::vector<double> values;
    for (const SurfacePoint& point : simulation_->surface_points()) {
      values.insert(values.end(), point.position.begin(), point.position.end());
      values.insert(values.end(), point.normal.begin(), point.normal.end());
    }
    return array_of(values, 6);
  }

  [[nodiscard]] const Simulation& simulation() const { return *simulation_; }

  std::vector<std::string> warnings;
  bool is_steady = false;

 private:
  int threads_;
  std::unique_ptr<Simulation> simulation_;
  std::string failure_;
};

}  // namespace

void bind_simulation(py::module_& module) {
  using Live = LiveSimulation;
  py::class_<Live>(module, "Simulation")
      .def(py::init<const Case&, std::optional<int>>())
      .def("advance", &Live::advance)
      .def("measure", &Live::measure, py::call_guard<py::gil_scoped_release>())
      .def("points", &Live::points)
      .def("fields", &Live::fields)
      .def("surface", &Live::surface)
      .def_readonly("warnings", &Live::warnings)
      .def_readonly("is_steady", &Live::is_steady)
      .def_property_readonly("time", [](const Live& live) { return live.simulation().time(); })
      .def_property_readonly("steps", [](const Live& live) { return live.simulation().state().step; })
      .def_property_readonly("longest_step",
                             [](const Live& live) { return live.simulation().longest_step(); })
      .def_property_readonly("has_run_dry", [](const Live& live) { return live.simulation().has_run_dry(); });
}

}  // namespace isph
