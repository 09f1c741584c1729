#include "schemes/sharp/effects/evaporation/shrinking.hpp"

#include <algorithm>
#include <numeric>

namespace isph::sharp {
namespace {

/// A particle with less of its volume goes, and one with more is split, whatever its body has in all.
constexpr double least_fullness = 0.2;
constexpr double most_fullness = 2;
/// A film goes as a whole, with so much of its volume left.
constexpr double least_film_fullness = 0.01;
/// The share of a surface's particles that may come or go in a step. It is twice what the fastest drying
/// takes.
constexpr float most_renewal = 0.02F;
/// Of what a particle has, in one step.
constexpr double most_loss = 0.5;
/// Less is saved up, since single precision would drop much of it.
constexpr float least_loss = 3e-5F;
/// Its heirs are this near. It is the distance within which particles are of one body, and a little more.
constexpr double heir_reach = 2;
/// Of each half from where the whole was.
constexpr double birth_offset = 0.3;

}  // namespace

Shrinking::Shrinking(const Setting& setting, const Scalars& is_film)
    : state_(setting.state),
      properties_(setting.properties),
      is_gone_(setting.properties.is_gone.vary()),
      dried_(particles_.dried.vary()),
      is_film_(is_film),
      is_section_(setting.model.domain.is_section()) {}

void Shrinking::set_volume(int a, double volume) {
  if (is_section_ && is_film_[a] == 0) {
    // It may have been of a film, which other liquid has joined.
    dried_[a] -= std::clamp(dried_[a], -most_renewal, most_renewal);
    particles_.volume.vary()[a] = static_cast<float>(volume / particles_.fullness(a));
  } else {
    dried_[a] = static_cast<float>(1 - volume / particles_.volume[a]);
  }
}

double Shrinking::plan(const Geometry& geometry, double dt) {
  const double lost = shrink(geometry, dt);
  choose_films(geometry);
  is_section_ ? choose_rings(geometry) : choose_particles(geometry);
  hand_on(geometry);
  return lost + geometry.halo().sum(0.0, [&](int a) { return is_gone_[a] * volume_of(a); });
}

double Shrinking::shrink(const Geometry& geometry, double dt) {
  return geometry.halo().sum(0.0, [&](int a) {
    const double before = volume_of(a);
    if (properties_.drying[a] == 0 || before == 0) return 0.0;
    owed_[a] += static_cast<float>(dt * properties_.drying[a]);
    if (std::abs(owed_[a]) < least_loss) return 0.0;
    const double loss = double{std::exchange(owed_[a], 0.0F)} * particles_.volume[a];
    set_volume(a, before - std::min(loss, most_loss * before));
    for (const CarriedField& field : properties_.carried) {
      if (!field.law->is_heat())
        (*field.value)[a] = static_cast<float>((*field.value)[a] * before / volume_of(a));
    }
    return before - volume_of(a);
  });
}

void Shrinking::choose_films(const Geometry& geometry) {
  std::vector<Eigen::Array2d> sums;
  geometry.bodies.integrate(sums, Eigen::Array2d(0, 0),
                            [&](int a) { return Eigen::Array2d(1, particles_.fullness(a)); });
  parallel_for(particles_.liquid_count(), [&](int a) {
    const Eigen::Array2d& body = sums[geometry.bodies[a]];
    is_gone_[a] = is_film_[a] != 0 && body[1] < least_film_fullness * body[0] ? 1 : 0;
  });
}

void Shrinking::choose_rings(const Geometry& geometry) {
  parallel_for(particles_.liquid_count(), [&](int a) {
    const double area = particles_.volume[a] / ring_length(geometry.domain(), particles_.position[a]);
    if (is_film_[a] == 0 && area > 0 && area < least_fullness) is_gone_[a] = 1;
  });
}

void Shrinking::choose_particles(const Geometry& geometry) {
  const auto is_forced = [&](int a) {
    return particles_.fullness(a) < least_fullness || particles_.fullness(a) > most_fullness;
  };
  std::vector<Eigen::Array2d> sums;
  geometry.bodies.sum(sums, Eigen::Array2d(0, 0), [&](int a) {
    const double owed = is_forced(a) ? dried_[a] - std::copysign(1.0, dried_[a]) : dried_[a];
    return is_film_[a] != 0 ? Eigen::Array2d(0, 0) : Eigen::Array2d(owed, geometry.surface.sums.exposure[a]);
  });
  std::vector<double> owed;
  owed.reserve(sums.size());
  for (const Eigen::Array2d& body : sums)
    owed.push_back(std::copysign(std::min(std::abs(body[0]), 1 + most_renewal * body[1]), body[0]));
  const auto decide = [&](int a, bool goes) { goes ? void(is_gone_[a] = 1) : plan_birth(geometry, a); };
  std::vector<Choice> choices;
  for (int a = 0; a < particles_.liquid_count(); ++a) {
    const int body = geometry.bodies[a];
    if (is_film_[a] != 0) continue;
    if (is_forced(a)) {
      decide(a, dried_[a] > 0);
    } else if (std::abs(owed[body]) >= 0.5 && dried_[a] * owed[body] > 0) {
      choices.push_back({body, -std::abs(dried_[a]), particles_.id[a], a});
    }
  }
  const auto keep_first = [&] {
    std::ranges::sort(choices, {}, [](const Choice& one) { return std::tuple(one.body, one.rank, one.id); });
    std::vector<double> taken(owed.size());
    std::erase_if(choices,
                  [&](const Choice& one) { return ++taken[one.body] > std::abs(owed[one.body]) + 0.5; });
  };
  keep_first();
  choices = ranks::gather_to_all(choices);
  keep_first();
  for (const Choice& choice : choices) {
    if (choice.index < particles_.liquid_count() && particles_.id[choice.index] == choice.id)
      decide(choice.index, owed[choice.body] > 0);
  }
}

void Shrinking::plan_birth(const Geometry& geometry, int a) {
  // Along the surface, and along a wall too if one is near.
  const Vec3 normal =
      geometry.surface.band.normal[a].isZero() ? Vec3::UnitZ() : geometry.surface.band.normal[a];
  const auto turn = static_cast<double>(state_.step + particles_.id[a]);
  Vec3 way = Eigen::AngleAxisd(turn, normal) * normal.unitOrthogonal();
  if (geometry.walls.distance[a] < 1) {
    const Vec3 up = geometry.walls.normal[a];
    way = normal.cross(up).norm() > 0.1 ? normal.cross(up).normalized() : up.unitOrthogonal();
  }
  births_.push_back({particles_.id[a], birth_offset * way});
}

void Shrinking::hand_on(const Geometry& geometry) {
  const int count = particles_.liquid_count();
  std::vector<Legacy> legacies;
  std::vector<int> givers;
  for (int a = 0; a < count; ++a) {
    if (is_gone_[a] == 0 || is_film_[a] != 0) continue;
    legacies.push_back({particles_.position[a], geometry.bodies[a], volume_of(a), properties_.state_at(a)});
    givers.push_back(a);
  }
  const std::int64_t first_own = ranks::sum_before(std::ssize(legacies));
  legacies = ranks::gather_to_all(legacies);
  if (legacies.empty()) return;

  std::vector<int> along_x(legacies.size());
  std::iota(along_x.begin(), along_x.end(), 0);
  const auto x_of = [&](int legacy) { return legacies[legacy].point.x(); };
  std::ranges::stable_sort(along_x, {}, x_of);
  struct Claim {
    int heir;
    int legacy;
    double weight;
  };
  std::vector<Claim> claims;
  std::vector<double> weights(legacies.size());
  for (int a = 0; a < count; ++a) {
    const Vec3 point = particles_.position[a];
    if (is_gone_[a] != 0 || particles_.volume[a] == 0) continue;
    for (auto next = std::ranges::lower_bound(along_x, point.x() - heir_reach, {}, x_of);
         next != along_x.end() && x_of(*next) < point.x() + heir_reach; ++next) {
      const double squared = (legacies[*next].point - point).squaredNorm();
      if (squared >= heir_reach * heir_reach || legacies[*next].body != geometry.bodies[a]) continue;
      claims.push_back({a, *next, particles_.volume[a] * std::pow(heir_reach - std::sqrt(squared), 2)});
      weights[*next] += claims.back().weight;
    }
  }
  ranks::sum_each(std::span(weights));

  for (const auto& [a, index, weight] : claims) {
    const Legacy& legacy = legacies[index];
    const double before = volume_of(a);
    const double gift = legacy.volume * weight / weights[index];
    set_volume(a, before + gift);
    for (const CarriedField& field : properties_.carried) {
      float& value = (*field.value)[a];
      value = static_cast<float>(
          std::lerp<double>(value, legacy.state.at(field.law->slot), gift / (before + gift)));
    }
  }
  for (std::size_t own = 0; own < givers.size(); ++own) {
    if (weights[first_own + own] > 0) set_volume(givers[own], 0);
  }
}

void Shrinking::renew() {
  std::ranges::sort(births_, {}, &Birth::parent);
  std::vector<int> sources;
  std::vector<std::pair<int, Vec3>> parents;
  for (int a = 0; a < particles_.liquid_count(); ++a) {
    if (is_gone_[a] != 0) continue;
    const auto birth = std::ranges::lower_bound(births_, particles_.id[a], {}, &Birth::parent);
    if (birth != births_.end() && birth->parent == particles_.id[a]) {
      parents.emplace_back(static_cast<int>(sources.size()), birth->offset);
      sources.push_back(a);
    }
    sources.push_back(a);
  }
  births_.clear();
  std::int64_t id = state_.next_id + ranks::sum_before(std::ssize(parents));
  state_.next_id += ranks::sum<std::int64_t>(std::ssize(parents));
  if (parents.empty() && std::ssize(sources) == particles_.liquid_count()) return;
  particles_.rearrange(sources, static_cast<int>(sources.size()));
  for (const auto& [first, offset] : parents) {
    particles_.id[first + 1] = id++;
    for (const int a : {first, first + 1}) {
      set_volume(a, volume_of(a) / 2);
      particles_.position.set(a, particles_.position[a] + (a == first ? offset : -offset));
      if (properties_.surfactant_amount.field() != nullptr) properties_.surfactant_amount.vary()[a] /= 2;
    }
  }
}

}  // namespace isph::sharp
