#include "isph/schemes/scheme.hpp"

#include "isph/core/errors.hpp"
#include "schemes/csf/csf_scheme.hpp"
#include "schemes/sharp/sharp_scheme.hpp"

namespace isph {

std::unique_ptr<Scheme> make_scheme(std::string_view name, const Model& model, State& state,
                                    StageTimers& timers) {
  if (name == "csf") return std::make_unique<csf::CsfScheme>(model, state, timers);
  if (name == "sharp") return std::make_unique<sharp::SharpScheme>(model, state, timers);
  throw InputError("there is no scheme named " + std::string(name));
}

StepLimit estimate_step_limit(std::string_view name, const Model& model, double speed, double acceleration) {
  return (name == "csf" ? csf::step_limit : sharp::step_limit)(model, speed, acceleration);
}

double estimate_bytes_per_particle(std::string_view name, const Model& model) {
  return name == "csf" ? csf::bytes_per_particle(model) : sharp::bytes_per_particle();
}

}  // namespace isph
