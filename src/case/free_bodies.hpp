// The key `free` of a wall's motion.
#pragma once

#include "case/reader.hpp"
#include "isph/case/case.hpp"

namespace isph {

/// As the case gives them, for the whole body.
struct BodyKeys {
  FreeBody body;
  std::optional<double> density;
  std::optional<double> mass;
  std::optional<Vec3> anchor;
};

BodyKeys read_free_body(Reader& in, Node& node, Case& setup);

/// Once its shape and starting velocities are read. `node` is its motion.
void set_free(const Node& node, const BodyKeys& keys, const Case& setup, Wall& wall);

/// Before the list of walls is read: gives each copy of a free body that is repeated an entry of its own.
void separate_free_copies(Reader& in, Node& list);

/// Refuses the free bodies that start inside another wall.
void require_clear_bodies(Reader& in, const Node& list, const Case& setup);

}  // namespace isph
