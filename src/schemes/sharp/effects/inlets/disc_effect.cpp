#include "schemes/sharp/effects/inlets/disc_effect.hpp"

#include <algorithm>
#include <cmath>

#include "schemes/sharp/surface/gaps.hpp"

namespace isph::sharp {
namespace {

std::vector<Disc> discs_of(const Model& model, bool of_reservoirs) {
  std::vector<Disc> discs;
  for (const Inlet& inlet : model.inlets) {
    if (inlet.is_reservoir() == of_reservoirs) discs.emplace_back(inlet, model);
  }
  return discs;
}

}  // namespace

DiscEffect::DiscEffect(const Setting& setting, Kind kind)
    : model_(setting.model),
      state_(setting.state),
      discs_(discs_of(model_, kind == Kind::reservoir)),
      delivery_(discs_.size(), kind == Kind::reservoir ? "reservoir_" : "") {
  setting.flow.strain.keep_rate();  // new particles inherit it
}

void DiscEffect::advance(const Geometry& /*geometry*/, const Properties& /*properties*/, const Flow& /*flow*/,
                         const Step& /*step*/) {
  follow_walls();
}

void DiscEffect::plan_renewal(const Geometry& geometry) { delivery_.choose(geometry, discs_); }

void DiscEffect::renew(const Geometry& geometry, const Step& step) {
  delivery_.deliver(state_, geometry, discs_, step.dt);
}

// The lattice leaves gaps in the corner of a bore, and the hole that a pump leaves faces any way.
void DiscEffect::set_exposure(const Geometry& geometry, const Properties& properties, Surface& surface) {
  parallel_for(geometry.particles.liquid_count(), [&](int a) {
    if (!is_by_gap(surface, geometry.walls, a)) return;
    const Vec3 position = geometry.particles.position[a];
    if (std::ranges::none_of(discs_,
                             [&](const Disc& disc) { return disc.flux_at(disc.place_of(position)) > 0; }))
      return;
    if (geometry.is_packing ? faces_wall(geometry.solids, position, surface.markers.normal[a])
                            : was_sealed(properties.sealed[a])) {
      close_gap(surface, a);
    }
  });
}

// A disc is itself a surface of liquid, so the contact angle on it is zero.
void DiscEffect::set_angles(const Geometry& geometry, Contacts& contacts) {
  const Markers& markers = geometry.surface.markers;
  for (const Disc& disc : discs_) {
    parallel_for(geometry.particles.liquid_count(), [&](int a) {
      if (contacts.wall[a] < 0) return;
      const Vec3 up = contacts.normal[a];
      const Vec3 marker = geometry.particles.position[a] + markers.offset[a];
      const Disc::Place line =
          disc.place_of(marker + down_surface(markers.normal[a], up, contacts.height[a]));
      if (std::abs(line.height) > 1) return;
      const auto wet = static_cast<float>(std::clamp(disc.radius - line.aside, 0.0, 1.0) *
                                          std::max(up.dot(disc.normal), 0.0));
      for (float* cosine : {&contacts.advancing_cosine[a], &contacts.receding_cosine[a]})
        *cosine = std::lerp(*cosine, 1.0F, std::min(wet, 1.0F));
    });
  }
}

void DiscEffect::exchange(Archive& archive) {
  delivery_.exchange(archive);
  if (archive.is_loading()) follow_walls();
}

void DiscEffect::record(Recorder& recorder) const {
  for (std::size_t i = 0; i < discs_.size(); ++i)
    recorder.add(discs_[i].inlet.name + ".delivered_volume", delivery_.delivered(i), dimension::volume);
}

void DiscEffect::follow_walls() {
  for (Disc& disc : discs_) {
    if (disc.carrier >= 0 && model_.walls[disc.carrier].motion) disc.move_to(state_.wall_poses[disc.carrier]);
  }
}

}  // namespace isph::sharp
