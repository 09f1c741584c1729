#pragma once

#include <random>
#include <string_view>
#include <vector>

#include "isph/core/particles.hpp"

/// The cell centres within `reach` of the origin along each axis that are `inside`, each moved by up to
/// `jitter`.
template <class Inside>
std::vector<isph::Vec3> lattice_points(int reach, const Inside& inside, double jitter = 0,
                                       unsigned seed = 1) {
  std::mt19937 engine(seed);
  std::uniform_real_distribution<double> offset(-1, 1);
  std::vector<isph::Vec3> points;
  for (int z = -reach; z < reach; ++z) {
    for (int y = -reach; y < reach; ++y) {
      for (int x = -reach; x < reach; ++x) {
        isph::Vec3 point(x + 0.5, y + 0.5, z + 0.5);
        if (!inside(point)) continue;
        for (double& coordinate : point) coordinate += jitter * offset(engine);
        points.push_back(point);
      }
    }
  }
  return points;
}

inline std::vector<isph::Vec3> ball_points(double radius, double jitter = 0) {
  return lattice_points(
      static_cast<int>(radius) + 1, [&](const isph::Vec3& x) { return x.norm() < radius; }, jitter);
}

/// Adds liquid whose ids count on from the particles that are there.
inline void add_liquid_at(isph::Particles& particles, const std::vector<isph::Vec3>& points) {
  int a = particles.add_liquid(static_cast<int>(points.size()));
  for (const isph::Vec3& point : points) {
    particles.position.set(a, point);
    particles.id[a] = a;
    ++a;
  }
}
