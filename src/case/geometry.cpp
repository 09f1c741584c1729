// The key `geometry`. A case is read in three dimensions, and then cut down to its section.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/section_symmetry.hpp"
#include "case/sections.hpp"
#include "isph/core/ranks.hpp"
#include "isph/geometry/shapes.hpp"

namespace isph {
namespace {

void require_symmetry(const Node& root, const Case& setup) {
  const std::optional<Asymmetry> asymmetry = find_asymmetry(setup, setup.geometry);
  if (!asymmetry) return;
  const Node* culprit = root.find(asymmetry->key);
  if (culprit == nullptr) culprit = root.find("geometry");
  const auto entry = std::ranges::find_if(culprit->children, [&](const Node& child) {
    return child.find("name") != nullptr && child.find("name")->text == asymmetry->entry;
  });
  refuse(entry != culprit->children.end() ? *entry : *culprit,
         fmt::format("the geometry is {}, so this must be the same all {}, but {}", name_of(setup.geometry),
                     setup.geometry == Section::planar ? "along y" : "round the z axis", asymmetry->reason));
}

void revolve(Case& setup) {
  Domain& domain = setup.domain;
  const double limit = radial_limit(domain);
  for (int axis = 0; axis < 2; ++axis) {
    // A volume is that of the part that mirror planes leave.
    for (Case::Fill& fill : setup.fills) {
      if (fill.volume && domain.mirror[axis]) *fill.volume *= 2;
    }
    for (Wall& wall : setup.walls) {
      if (wall.motion) wall.motion->has_image[axis] = false;
    }
    domain.mirror[axis] = false;
    domain.min[axis] = -limit;
    domain.max[axis] = limit;
  }
}

void extrude(Case& setup) {
  Domain& domain = setup.domain;
  const Vec3 shift(0, domain.periodic[1] ? -(domain.min.y() + domain.max.y()) / 2 : 0, 0);
  for (Case::Fill& fill : setup.fills) {
    fill.shape = translated(fill.shape, shift);
    if (fill.volume) *fill.volume *= setup.spacing / planar_length(domain);
  }
  for (Wall& wall : setup.walls) {
    wall.shape = translated(wall.shape, shift);
    if (!wall.motion) continue;
    wall.motion->center += shift;
    wall.motion->tiling.middle += shift;
    wall.motion->has_image[1] = false;
    if (wall.motion->free) wall.motion->free->anchor += shift;
  }
  for (Inlet& inlet : setup.inlets) inlet.center.y() = 0;
  for (Probe& probe : setup.probes) {
    if (probe.to) probe.to->y() -= probe.point.y();
    probe.point.y() = 0;
  }
  domain.mirror[1] = false;
  domain.periodic[1] = true;
  domain.min.y() = -setup.spacing / 2;
  domain.max.y() = setup.spacing / 2;
}

}  // namespace

void read_geometry(Reader& /*in*/, Node& node, Case& setup) {
  setup.geometry =
      static_cast<Section>(std::ranges::find(geometry_names, read_word(node)) - geometry_names.begin());
  if (setup.geometry == Section::none) return;
  require_sharp(node, setup, fmt::format("{} geometry", name_of(setup.geometry)));
  if (ranks::several())
    refuse(node, fmt::format(
                     "a run that is {} is not shared among MPI ranks; start one process, which uses threads",
                     name_of(setup.geometry)));
}

double planar_length(const Domain& domain) {
  return domain.periodic[1] ? domain.max.y() - domain.min.y() : 1;
}

void cut_to_section(const Node& root, Case& setup) {
  if (setup.geometry == Section::none) return;
  require_symmetry(root, setup);
  setup.domain.has_swirl = has_swirl(setup, setup.geometry);
  setup.geometry == Section::planar ? extrude(setup) : revolve(setup);
  setup.domain.section = setup.geometry;
}

}  // namespace isph
