#pragma once

#include "schemes/sharp/conservation.hpp"
#include "schemes/sharp/inlets/inlets.hpp"
#include "schemes/sharp/inlets/meter.hpp"
#include "schemes/sharp/room.hpp"
#include "schemes/sharp/workspace.hpp"

namespace isph::sharp {

/// Young-Laplace pressure on a fitted surface: docs/sharp.md.
class SharpScheme final : public Scheme {
 public:
  SharpScheme(const Model& model, State& state, StageTimers& timers);

  void prepare() override;
  void resume() override;
  void adopt() override;
  std::vector<WallLoad> wall_loads() override;
  [[nodiscard]] std::vector<std::optional<ProbeReading>> read_probes() const override;
  [[nodiscard]] StepLimit step_limit() const override;
  void step(double dt) override;
  const Field<std::int32_t>& bodies() override { return work_.bodies.labels(); }
  [[nodiscard]] std::map<std::string, std::int64_t> iterations() const override;

 private:
  void find_geometry(double time, bool is_fresh_lattice = false);
  void find_wall_conditions(double time);
  void find_first_pressure();
  [[nodiscard]] double greatest_wall_speed(double time) const;

  State& state_;
  StageTimers& timers_;
  Workspace work_;
  Conservation conservation_;
  Inlets inlets_;
  Meter meter_;
  Room room_;
};

StepLimit step_limit(const Model& model, double speed, double acceleration);
double bytes_per_particle();

}  // namespace isph::sharp
