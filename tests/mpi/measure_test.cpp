#include "measure/synthetic.hpp"
#include "mpi/on_ranks.hpp"

using namespace isph;

namespace {

/// A drop on a floor, across a periodic face and a mirror, beside a second drop and a speck.
struct MeasuredScene : Synthetic {
  explicit MeasuredScene(SurfaceMarks kind) : marks(kind) {
    model.domain = {.min = Vec3(0, 0, -5),
                    .max = Vec3(30, 40, 40),
                    .periodic = {true, false, false},
                    .mirror = {false, true, false}};
    model.gravity = [](double) { return Vec3(1, 0, -1); };
    add_cap(9, 70, Vec3::UnitZ(), Vec3(2, 0, 0));
    // Two balls that form one body with a neck.
    add_ball(Vec3(16, 10, 14), 4, 1);
    add_ball(Vec3(22.5, 10, 14), 4, 1);
    model.probes = {{"gauge", Vec3(2, 1, 0), Vec3(4, 2, 12)}};
    add(Vec3(20, 30, 30), Vec3::UnitZ(), 2);
    measured(marks);
    Particles& particles = state.particles;
    for (int a = 0; a < particles.liquid_count(); ++a) {
      particles.pressure[a] = static_cast<float>(particles.position[a].z());
      particles.velocity.set(a, Vec3(1, 0, 0.1 * particles.position[a].y()));
    }
    alone = measure_now();
  }

  [[nodiscard]] Measurements measure_now() const {
    return measure(state, find_bodies(state.particles, labels, model.domain), model, marks);
  }

  /// Deals slabs to all ranks but the first, which is left empty.
  void keep_own_share() {
    Particles& particles = state.particles;
    std::vector<int> kept;
    for (int a = 0; a < particles.liquid_count(); ++a) {
      if (1 + static_cast<int>(particles.position[a].x() / 30 * (ranks::count() - 1)) != ranks::rank())
        continue;
      const int place = static_cast<int>(kept.size());
      labels[place] = labels[a];
      particles.surface[place] = particles.surface[a];
      particles.normal.set(place, particles.normal[a]);
      kept.push_back(a);
    }
    particles.rearrange(kept, static_cast<int>(kept.size()));
  }

  SurfaceMarks marks;
  Measurements alone;
};

const Alone<std::shared_ptr<MeasuredScene>> layer_scene([] {
  return std::make_shared<MeasuredScene>(SurfaceMarks::outer_layer);
});
const Alone<std::shared_ptr<MeasuredScene>> band_scene([] {
  return std::make_shared<MeasuredScene>(SurfaceMarks::thick_band);
});

}  // namespace

TEST_CASE_METHOD(OnRanks, "measurements are those of one rank") {
  for (const auto& scene : {layer_scene.value, band_scene.value}) {
    scene->keep_own_share();
    const Measurements shared = scene->measure_now();
    CHECK(shared.size() == scene->alone.size());
    for (const auto& [name, value, unit] : scene->alone) {
      INFO(name);
      if (name == "potential_energy" && !value) {  // all others apply to both scenes
        CHECK_FALSE(value_of(shared, name));
        continue;
      }
      const double expected = value.value_or(NAN);
      CHECK_THAT(number(shared, name), WithinAbs(expected, 1e-6 * std::abs(expected) + 1e-12));
    }
  }
}
