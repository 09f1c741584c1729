// Heat and solutes. Each is a CarriedValue: see transport/carried_value.hpp.

#include <list>

#include "schemes/sharp/effect.hpp"
#include "schemes/sharp/transport/carried_value.hpp"

namespace isph::sharp {
namespace {

class CarriedValues final : public Effect {
 public:
  explicit CarriedValues(const Setting& setting) : state_(setting.state), shifts_(setting.shifts) {
    for (const Carried& law : setting.model.transport.carried) values_.emplace_back(law, setting);
  }

  void advance(const Geometry& geometry, const Properties& /*properties*/, const Flow& /*flow*/,
               const Step& step) override {
    for (CarriedValue& value : values_) value.diffuse(geometry, step);
  }

  void plan_renewal(const Geometry& geometry) override {
    for (CarriedValue& value : values_) value.follow_shifts(geometry, shifts_);
  }

  void renew(const Geometry& geometry, const Step& step) override {
    for (CarriedValue& value : values_) value.welcome(geometry, step.time);
  }

  void set_exposure(const Geometry& geometry, const Properties& /*properties*/,
                    Surface& /*surface*/) override {
    for (CarriedValue& value : values_) {
      value.begin(geometry);
      value.take_stock(geometry);
    }
  }

  [[nodiscard]] StepLimit step_limit() const override {
    return {state_.settling ? HUGE_VAL : longest_long_step(), "diffusion"};
  }

  [[nodiscard]] double longest_long_step() const override {
    double step = HUGE_VAL;
    for (const CarriedValue& value : values_) step = std::min(step, value.accurate_step());
    return step;
  }

  void exchange(Archive& archive) override {
    for (CarriedValue& value : values_) value.exchange(archive);
  }

  void record(Recorder& recorder) const override {
    for (const CarriedValue& value : values_) value.record(recorder);
  }

 private:
  const State& state_;
  const Shifts& shifts_;
  /// They own fields, and so cannot move.
  std::list<CarriedValue> values_;
};

}  // namespace

std::unique_ptr<Effect> make_carried(const Setting& setting) {
  return setting.model.transport.carried.empty() ? nullptr : std::make_unique<CarriedValues>(setting);
}

}  // namespace isph::sharp
