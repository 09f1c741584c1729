// Insoluble surfactant. Each marker has a concentration, which falls as the surface stretches and diffuses
// along it; a particle beneath takes that of the markers over it, and so has it if it comes up. The markers'
// areas scatter, so the amount is kept apart, on the particles, and each body's concentration is scaled to
// it.
//
// The layer's stress is explicit, and would not allow long steps. But a layer that stays nearly even acts the
// same however stiff it is, so in those it is softened, for as long as it does stay so.

#include "isph/core/errors.hpp"
#include "isph/linear/krylov.hpp"
#include "schemes/sharp/effect.hpp"
#include "schemes/sharp/surface/areas.hpp"
#include "schemes/sharp/transport/sums.hpp"

namespace isph::sharp {
namespace {

constexpr Tolerance surfactant_tolerance{.reduction = 1e-2, .absolute = 1e-30};
/// In units of sqrt(density spacing^3 / elasticity): the step that resolves the shortest wave of the layer.
constexpr double elastic_step = 1;
/// The same in viscosity x spacing / elasticity, where viscosity rules. It is stable up to 16.
constexpr double viscous_elastic_step = 3;
/// The elasticity has no bound as a layer fills. It counts up to so many times the tension.
constexpr double most_elasticity = 10;
/// Of a layer that is softened: the root mean square of its unevenness, as a share of its mean.
constexpr double most_softened_unevenness = 0.01;
/// On a thinner liquid the layer evens itself out within a step anyway.
constexpr float least_sliding_viscosity = 1e-3F;

class SurfactantLayer final : public Effect, FieldOwner {
 public:
  explicit SurfactantLayer(const Setting& setting)
      : FieldOwner(setting.state.particles),
        model_(setting.model),
        law_(setting.model.transport.surfactant.value_or(Surfactant{})),
        shifts_(setting.shifts),
        properties_(setting.properties),
        coverage_(setting.properties.coverage.vary()),
        amount_(setting.properties.surfactant_amount.vary()),
        felt_(setting.properties.felt_coverage.vary()) {}

  void advance(const Geometry& geometry, const Properties& properties, const Flow& /*flow*/,
               const Step& step) override {
    const Band& band = geometry.surface.band;
    geometry.bodies.integrate(amounts_, 0.0, [&](int a) { return amount_[a]; });
    measure_stretching(change_, geometry.neighbors, geometry.surface, area_, particles_.velocity);
    parallel_for(particles_.liquid_count(), [&](int a) {
      const double shrinking = 2 * band.mean_curvature[a] * properties.recession[a] - change_[a];
      coverage_[a] *= static_cast<float>(std::exp(step.dt * shrinking));
    });
    diffuse(geometry, properties, step.dt);
    long_step_ = properties.stiffness < 1 ? step.dt : 0;
    survey_surface(round_, geometry.neighbors, geometry.surface, area_, coverage_);
  }

  void plan_renewal(const Geometry& geometry) override {
    if (amounts_.empty()) return;
    const auto weight = [&](int a) {
      // A speck has no markers, and holds its amount evenly.
      constexpr double least_weight = 1e-30;
      return properties_.is_gone[a] != 0 ? 0 : double{area_[a]} * coverage_[a] + least_weight;
    };
    parallel_for(particles_.liquid_count(), [&](int a) {
      const Vec3 shift = shifts_.share[a] * shifts_.shift[a] + shifts_.separation[a];
      coverage_[a] = std::clamp(coverage_[a] + static_cast<float>(round_.gradient[a].dot(shift)),
                                round_.least[a], round_.greatest[a]);
    });
    std::vector<double> weights;
    geometry.bodies.integrate(weights, 0.0, weight);
    parallel_for(particles_.liquid_count(), [&](int a) {
      const int body = geometry.bodies[a];
      amount_[a] = static_cast<float>(weights[body] > 0 ? amounts_[body] * weight(a) / weights[body] : 0);
    });
    amounts_.clear();
    has_moved_ = true;
  }

  void set_tension(const Geometry& geometry, Properties& /*properties*/) override {
    const Surface& surface = geometry.surface;
    measure_areas(area_, geometry.neighbors, surface.sums.exposure, surface.markers);
    if (std::exchange(has_moved_, false)) {
      spread_downward(geometry);
      scale_to_amounts(geometry);
    } else {
      begin(geometry);
    }
    take_stock(geometry);
    soften(geometry);
  }

  [[nodiscard]] StepLimit step_limit() const override {
    return {elastic_step / std::sqrt(greatest_elasticity_), "the surfactant's elasticity"};
  }

  [[nodiscard]] double longest_long_step() const override {
    return stable_step() * std::max(1.0, most_softened_unevenness / (stiffness_ * unevenness_));
  }

  void exchange(Archive& archive) override {
    archive("surfactant_stock", stock_);
    archive("surfactant_long_step", long_step_);
  }

  void record(Recorder& recorder) const override {
    const double if_any = stock_[0] > 0 ? 1 : NAN;
    recorder.add("surfactant_amount", stock_[1], dimension::amount);
    recorder.add("mean_coverage", if_any * stock_[1] / stock_[0], dimension::coverage);
    recorder.add("min_coverage", if_any * stock_[2], dimension::coverage);
    recorder.add("max_coverage", if_any * stock_[3], dimension::coverage);
  }

 private:
  void begin(const Geometry& geometry) {
    parallel_for(particles_.liquid_count(), [&](int a) {
      if (is_known_[a] != 0) return;
      coverage_[a] = static_cast<float>(law_.initial(geometry.surface.band.surface_point(a), 0));
      amount_[a] = coverage_[a] * area_[a];
      is_known_[a] = geometry.is_packing ? 0 : 1;
    });
  }

  [[nodiscard]] double elasticity(int a) const {
    return std::min(law_.elasticity_at(coverage_[a], model_.surface_tension),
                    most_elasticity * model_.surface_tension);
  }

  /// The surface slides over its particle by the Marangoni stress times the depth over the viscosity. That
  /// carries the layer down its own gradient, as a diffusivity does, and up that of the clean tension.
  void diffuse(const Geometry& geometry, const Properties& properties, double dt) {
    const Surface& surface = geometry.surface;
    const int count = particles_.liquid_count();
    const auto mobility = [&](int a) {
      return dt * surface.markers.depth[a] / std::max(properties.viscosity[a], least_sliding_viscosity);
    };
    std::fill_n(change_.data(), count, 0.0F);
    if (const Scalars* clean = properties.clean_tension.field()) {
      parallel_for(count, [&](int a) {
        diffusivity_[a] = static_cast<float>(elasticity(a) > 0 ? mobility(a) * coverage_[a] : 0);
      });
      geometry.halo().refresh(area_, diffusivity_);
      measure_surface_outflow(change_, nullptr, geometry.neighbors, surface, area_, diffusivity_, *clean);
    }
    parallel_for(count, [&](int a) {
      diffusivity_[a] = static_cast<float>(dt * law_.diffusivity + mobility(a) * stiffness_ * elasticity(a));
    });
    geometry.halo().refresh(area_, diffusivity_);
    measure_surface_outflow(source_, &inverse_diagonal_, geometry.neighbors, surface, area_, diffusivity_,
                            coverage_);
    parallel_for(count, [&](int a) { source_[a] -= change_[a]; });
    const double scale = geometry.halo().max([&](int a) { return std::abs(source_[a]); });
    if (scale == 0) return;
    parallel_for(count, [&](int a) {
      source_[a] = static_cast<float>(-source_[a] / scale);
      inverse_diagonal_[a] = area_[a] > least_area ? 1 / (area_[a] + inverse_diagonal_[a]) : 0;
      if (inverse_diagonal_[a] == 0) source_[a] = 0;
      change_[a] = 0;
    });
    const auto apply = [&](Scalars& values, Scalars& product) {
      measure_surface_outflow(product, nullptr, geometry.neighbors, surface, area_, diffusivity_, values);
      parallel_for(count, [&](int a) {
        product[a] = inverse_diagonal_[a] > 0 ? product[a] + area_[a] * values[a] : 0;
      });
    };
    solver_.conjugate_gradient({.count = count,
                                .capacity = particles_.total_count(),
                                .apply = apply,
                                .inverse_diagonal = inverse_diagonal_,
                                .right_hand_side = source_,
                                .row_weights = particles_.volume.field()},
                               change_, surfactant_tolerance);
    parallel_for(count, [&](int a) {
      coverage_[a] = std::max(coverage_[a] + static_cast<float>(scale * change_[a]), 0.0F);
    });
  }

  [[nodiscard]] double stable_step() const {
    return std::max(step_limit().step,
                    viscous_elastic_step * model_.least_viscosity() / (greatest_elasticity_ + 1e-30));
  }

  void soften(const Geometry& geometry) {
    std::vector<Eigen::Array3d> sums;
    geometry.bodies.integrate(sums, Eigen::Array3d(0, 0, 0), [&](int a) -> Eigen::Array3d {
      const double value = coverage_[a];
      return area_[a] * Eigen::Array3d(1, value, value * value);
    });
    unevenness_ = 0;
    for (const Eigen::Array3d& body : sums) {
      if (body[1] > 0)
        unevenness_ =
            std::max(unevenness_, std::sqrt(std::max(body[2] * body[0] / (body[1] * body[1]) - 1, 0.0)));
    }
    stiffness_ = std::min(1.0, stable_step() / long_step_);
    parallel_for(particles_.liquid_count(), [&](int a) {
      const Eigen::Array3d& body = sums[geometry.bodies[a]];
      felt_[a] = body[0] > 0 ? static_cast<float>(std::lerp(body[1] / body[0], coverage_[a], stiffness_))
                             : coverage_[a];
    });
  }

  void spread_downward(const Geometry& geometry) {
    const Surface& surface = geometry.surface;
    average_markers(change_, geometry.neighbors, surface, area_, coverage_);
    parallel_for(particles_.liquid_count(), [&](int a) {
      coverage_[a] = std::lerp(change_[a], coverage_[a], surface.sums.exposure[a]);
      is_known_[a] = 1;
    });
  }

  void scale_to_amounts(const Geometry& geometry) {
    std::vector<Eigen::Array2d> sums;
    geometry.bodies.integrate(sums, Eigen::Array2d(0, 0), [&](int a) {
      return Eigen::Array2d(amount_[a], double{area_[a]} * coverage_[a]);
    });
    parallel_for(particles_.liquid_count(), [&](int a) {
      const Eigen::Array2d& body = sums[geometry.bodies[a]];
      if (body[1] > 0) coverage_[a] *= static_cast<float>(body[0] / body[1]);
    });
  }

  void take_stock(const Geometry& geometry) {
    const Halo& halo = geometry.halo();
    const Eigen::Array2d sums =
        halo.integral(Eigen::Array2d(0, 0), [&](int a) { return Eigen::Array2d(area_[a], amount_[a]); });
    const auto is_marker = [&](int a) { return geometry.surface.sums.exposure[a] > 0.5F; };
    const double greatest = halo.max([&](int a) { return is_marker(a) ? coverage_[a] : 0; });
    const double spread = halo.max([&](int a) { return is_marker(a) ? greatest - coverage_[a] : 0; });
    if (!std::isfinite(sums[1]) || spread > greatest)
      throw Impasse("the surfactant is negative or not finite somewhere on the surface");
    stock_ = {sums[0], sums[1], greatest - spread, greatest};
    greatest_elasticity_ = halo.max([&](int a) { return is_marker(a) ? elasticity(a) : 0; });
  }

  /// A marker with less takes no part in the solve.
  static constexpr float least_area = 1e-4F;

  const Model& model_;
  Surfactant law_;
  const Shifts& shifts_;
  const Properties& properties_;
  Scalars& coverage_;
  Scalars& amount_;
  Scalars& felt_;
  Declared<Scalars> is_known_ = persistent("surfactant_is_known");
  Declared<Scalars> area_ = derived("surfactant_area");
  Declared<Scalars> diffusivity_ = derived("surfactant_diffusivity");
  Declared<Scalars> source_ = derived("surfactant_source");
  Declared<Scalars> inverse_diagonal_ = derived("surfactant_inverse_diagonal");
  Declared<Scalars> change_ = derived("surfactant_change");
  Neighborhood round_{particles_};
  KrylovSolver<Scalars> solver_{"surfactant"};
  /// Of each body. Empty outside a step.
  std::vector<double> amounts_;
  bool has_moved_ = false;
  double greatest_elasticity_ = 0;
  /// The last step, if it was long.
  double long_step_ = 0;
  /// The share of its unevenness that the tension feels.
  double stiffness_ = 1;
  double unevenness_ = 0;
  /// The area, the amount, the least concentration and the greatest.
  Archive::Reals stock_ = Archive::Reals(4);
};

}  // namespace

std::unique_ptr<Effect> make_surfactant(const Setting& setting) {
  return setting.model.transport.surfactant ? std::make_unique<SurfactantLayer>(setting) : nullptr;
}

}  // namespace isph::sharp
