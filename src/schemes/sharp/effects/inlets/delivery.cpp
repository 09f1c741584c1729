#include "schemes/sharp/effects/inlets/delivery.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "isph/core/errors.hpp"
#include "isph/core/ranks.hpp"
#include "schemes/images.hpp"

namespace isph::sharp {
namespace {

/// Between the places on a disc at which a particle may be added.
constexpr double site_pitch = 0.25;
/// As near to the disc as a particle may be, since the flow leaves the layer below it empty.
constexpr double site_height = least_wall_distance + 1e-3;
/// Particles this near to such a place crowd it.
constexpr double crowding_reach = 1.4;
/// No particle is added nearer to the rim, where the free surface may be.
constexpr double rim_margin = 0.75;

/// Among places that are equally empty the nearest to the centre is taken, so a dry disc fills from there.
constexpr double centring = 1e-6;
/// On a dry disc there is nothing to inherit.
constexpr double least_crowding = 1e-9;

/// The values that a new particle takes from those round it.
using Heritage = Eigen::ArrayXd;

/// A square grid of places just above a disc, or in a section one row of them.
class Sites {
 public:
  Sites(const Disc& disc, const Domain& domain, Eigen::Index inherited)
      : disc_(disc),
        domain_(within_section(domain)),
        rows_(domain.is_section() ? 1 : width_),
        sums_(Eigen::ArrayXXd::Zero(1 + inherited, width_ * rows_)) {
    for (int i = 0; i < sums_.cols(); ++i)
      points_.emplace_back(middle_ + offset(i) - disc_.sag_at(offset(i)) * disc_.direction);
  }

  void add_up_ranks() { ranks::sum_each(std::span(sums_.data(), sums_.size())); }
  [[nodiscard]] double crowding(int i) const { return sums_(0, i); }
  [[nodiscard]] Heritage heritage(int i) const {
    return sums_.col(i).tail(sums_.rows() - 1) / std::max(crowding(i), least_crowding);
  }
  [[nodiscard]] Vec3 offset(int i) const {
    const Eigen::Array2d place =
        Eigen::Array2i(i % width_, i / width_).cast<double>() + 0.5 - Eigen::Array2d(width_, rows_) / 2;
    return site_pitch * (place.x() * disc_.along + place.y() * disc_.across);
  }
  [[nodiscard]] const Vec3& point(int i) const { return points_[i]; }

  template <class HeritageOf>
  void crowd(const Vec3& position, const HeritageOf& heritage_of) {
    const double reach = radius_ / disc_.slant_cosine() + crowding_reach;
    for_each_image_near(domain_, middle_, reach, position, [&](const Vec3& image, const Vec3&) {
      const Vec3 arm = image - middle_;
      if (arm.norm() > reach || disc_.place_of(image).height >= site_height + crowding_reach) return;
      const Heritage heritage = heritage_of();
      const Eigen::Array2d place(arm.dot(disc_.along), arm.dot(disc_.across));
      const Eigen::Array2i size(width_, rows_);
      const Eigen::Array2i low =
          (((place - crowding_reach) / site_pitch).floor().cast<int>() + size / 2).max(0);
      const Eigen::Array2i end =
          (((place + crowding_reach) / site_pitch).ceil().cast<int>() + size / 2).min(size);
      for (int y = low.y(); y < end.y(); ++y) {
        for (int i = y * width_ + low.x(); i < y * width_ + end.x(); ++i) {
          const double squared = (image - points_[i]).squaredNorm();
          if (squared >= crowding_reach * crowding_reach) continue;
          const double weight = std::pow(1 - std::sqrt(squared) / crowding_reach, 2);
          sums_(0, i) += weight;
          sums_.col(i).tail(heritage.size()) += weight * heritage;
        }
      }
    });
  }

  /// Those on the disc, in the domain and clear of walls.
  [[nodiscard]] std::vector<int> open(const Solids& solids) const {
    std::vector<int> found;
    for (int i = 0; i < sums_.cols(); ++i) {
      const Vec3 site = disc_.folded(point(i));
      bool clear = offset(i).norm() <= radius_ && disc_.is_simulated(site);
      // A particle on a mirror plane would lie on its own image.
      for (int axis = 0; axis < 3; ++axis)
        clear &= !domain_.mirror[axis] || site[axis] - domain_.min[axis] > site_pitch;
      // A disc on a curved face may be a little sunk in it.
      const Vec3 above = site + (layer_depth - site_height) * disc_.normal;
      if (clear && solids.nearest(above, layer_depth).distance >= least_wall_distance) found.push_back(i);
    }
    return found;
  }

 private:
  const Disc& disc_;
  Domain domain_;
  Vec3 middle_ = disc_.center + site_height * disc_.normal;
  double radius_ = std::max(disc_.radius - rim_margin, 2 * site_pitch);
  int width_ = 2 * static_cast<int>(std::ceil(radius_ / site_pitch));
  int rows_;
  /// A column for each place: the weight of the particles round it, and their values by those weights.
  Eigen::ArrayXXd sums_;
  std::vector<Vec3> points_;
};

/// Adds them for as long as that brings their volume nearer to what is `due`, and returns that volume.
double add_particles(State& state, const Geometry& geometry, const Disc& disc, double due) {
  Particles& particles = state.particles;
  std::vector<Scalars*> fields = particles.scalars_with(&FieldInfo::is_inherited);
  // A reservoir has no speed of its own.
  for (int axis = 0; disc.inlet.pressure && axis < 3; ++axis)
    fields.push_back(&particles.velocity.component(axis));
  Sites sites(disc, geometry.domain(), std::ssize(fields));
  for (int a = 0; a < particles.liquid_count(); ++a) {
    sites.crowd(particles.position[a], [&] {
      return Heritage::NullaryExpr(std::ssize(fields), [&](Eigen::Index i) { return (*fields[i])[a]; })
          .eval();
    });
  }
  sites.add_up_ranks();
  const std::vector<int> open = sites.open(geometry.solids);
  if (open.empty()) {
    throw Impasse(fmt::format("the inlet '{}' is blocked: no part of it is clear of walls and in the domain",
                              disc.inlet.name));
  }
  std::vector<std::pair<Vec3, Heritage>> births;
  double added = 0;
  while (true) {
    const int best = *std::ranges::min_element(
        open, {}, [&](int i) { return sites.crowding(i) + centring * sites.offset(i).squaredNorm(); });
    Vec3 site = disc.folded(sites.point(best));
    site += std::max(least_wall_distance - geometry.solids.nearest(site, layer_depth).distance, 0.0) *
            disc.normal;
    if (geometry.domain().is_section()) site.y() = 0;
    const auto volume = static_cast<float>(ring_length(geometry.domain(), site));
    if (due - added < volume / 2) break;
    added += volume;
    births.emplace_back(site, sites.heritage(best));
    sites.crowd(site, [&] { return births.back().second; });
  }
  std::int64_t id = std::exchange(state.next_id, state.next_id + std::ssize(births));
  if (!ranks::is_first() || births.empty()) return added;
  int a = particles.add_liquid(static_cast<int>(births.size()));
  for (const auto& [site, heritage] : births) {
    particles.position.set(a, site);
    particles.velocity.set(a, disc.speed() * disc.direction + disc.carrier_velocity(geometry.solids, site));
    particles.id[a] = id++;
    if (geometry.domain().is_section())
      particles.volume.vary()[a] = static_cast<float>(ring_length(geometry.domain(), site));
    for (int i = 0; i < heritage.size(); ++i) (*fields[i])[a] = static_cast<float>(heritage[i]);
    ++a;
  }
  return added;
}

using Candidate = Delivery::Candidate;

/// This rank's particles on a disc, with the next to be taken last. Many are equally near, and taking those
/// that are side by side would dig a hole, so the more crowded go first.
std::vector<Candidate> candidates_on(const Disc& disc, const Geometry& geometry) {
  std::vector<Candidate> candidates;
  const bool draws = disc.flow_rate < 0 || disc.counterflow > 0;
  for (int a = 0; draws && a < geometry.particles.liquid_count(); ++a) {
    const auto [height, aside] = disc.place_of(geometry.particles.position[a]);
    const double distance = height + std::max(aside - disc.radius + rim_margin, 0.0);
    if (height > 0 && distance <= 2 * diameter && geometry.particles.volume[a] > 0)
      candidates.emplace_back(distance - support * geometry.surface.boundaries.density_excess[a],
                              geometry.particles.id[a]);
  }
  std::ranges::sort(candidates, std::greater());
  return candidates;
}

/// Takes the next, unless that is over twice the `excess` of volume, and returns the volume taken. Empty if
/// there is none left.
std::optional<double> take_particle(Particles& particles, std::span<std::vector<Candidate>> of_discs,
                                    std::size_t disc, double excess) {
  const std::vector<Candidate>& candidates = of_discs[disc];
  const Candidate own = candidates.empty() ? Candidate(HUGE_VAL, 0) : candidates.back();
  const double least = ranks::min(own.first);
  if (std::isinf(least)) return std::nullopt;
  const std::int64_t id = ranks::min(own.first == least ? own.second : INT64_MAX);
  const std::int64_t* const ids = particles.id.data();
  const auto taken = static_cast<int>(std::find(ids, ids + particles.liquid_count(), id) - ids);
  const bool is_here = taken < particles.liquid_count();
  const double volume = ranks::max<double>(is_here ? particles.volume[taken] : 0);
  if (volume >= 2 * excess) return 0;
  if (!is_here) return volume;
  for (std::vector<Candidate>& list : of_discs)
    std::erase_if(list, [&](const Candidate& one) { return one.second == id; });
  std::vector<int> sources(particles.liquid_count());
  std::iota(sources.begin(), sources.end(), 0);
  sources.erase(sources.begin() + taken);
  particles.rearrange(sources, static_cast<int>(sources.size()));
  return volume;
}

}  // namespace

void Delivery::choose(const Geometry& geometry, std::span<const Disc> discs) {
  std::ranges::transform(discs, candidates_.begin(),
                         [&](const Disc& disc) { return candidates_on(disc, geometry); });
}

void Delivery::deliver(State& state, const Geometry& geometry, std::span<const Disc> discs, double dt) {
  for (std::size_t inlet = 0; inlet < discs.size(); ++inlet) {
    const Disc& disc = discs[inlet];
    if (disc.counterflow > 0) swap_particles(state, geometry, disc, inlet, dt);
    if (disc.flow_rate == 0) continue;
    double& due = due_[inlet];
    double& delivered = delivered_[inlet];
    due += dt * disc.share * disc.flow_rate;
    while (disc.flow_rate < 0 && delivered - due > 0.5) {
      const std::optional<double> taken = take_particle(state.particles, candidates_, inlet, delivered - due);
      if (!taken) sucked_gas_[inlet] += delivered - std::exchange(due, delivered);
      if (taken.value_or(0) == 0) break;
      delivered -= *taken;
    }
    if (disc.flow_rate > 0 && due - delivered >= 0.5)
      delivered += add_particles(state, geometry, disc, due - delivered);
  }
}

void Delivery::swap_particles(State& state, const Geometry& geometry, const Disc& disc, std::size_t inlet,
                              double dt) {
  double& due = swap_due_[inlet];
  double& excess = swap_excess_[inlet];
  due += dt * disc.counterflow;
  const double added = due >= 0.5 ? add_particles(state, geometry, disc, due) : 0;
  due -= added;
  excess += added;
  while (excess > 0.5) {
    const double taken = take_particle(state.particles, candidates_, inlet, excess).value_or(0);
    if (taken == 0) break;
    excess -= taken;
  }
}

void Delivery::exchange(Archive& archive) {
  archive(prefix_ + "due_volumes", due_);
  archive(prefix_ + "sucked_gas", sucked_gas_);
  archive(prefix_ + "swap_due", swap_due_);
  archive(prefix_ + "swap_excess", swap_excess_);
  // The format has whole particles, and the rings of a section leave a rest.
  Archive::Integers whole(delivered_.begin(), delivered_.end());
  Archive::Reals rest(delivered_.size());
  if (!archive.is_loading()) std::ranges::transform(delivered_, whole, rest.begin(), std::minus());
  archive(prefix_ + "delivered", whole);
  archive(prefix_ + "delivered_rest", rest);
  if (archive.is_loading()) std::ranges::transform(whole, rest, delivered_.begin(), std::plus());
}

}  // namespace isph::sharp
