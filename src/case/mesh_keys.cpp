#include <fmt/format.h>

#include "case/shape_keys.hpp"
#include "isph/core/errors.hpp"
#include "isph/core/text_files.hpp"
#include "isph/geometry/mesh.hpp"

namespace isph {
namespace {

bool is_slow_to_load(const std::filesystem::path& path) {
  std::error_code error;
  return std::filesystem::file_size(path, error) > 5'000'000 && !error;
}

/// A unit alone is one of that unit.
Formula read_scale(Reader& in, Node& node) {
  if (node.kind == Node::Kind::scalar && !in.is_parameter(node.text)) {
    try {
      if (Formula("1 " + node.text).dimension() == expect::length.dimension) node.text = "1 " + node.text;
    } catch (const InputError&) {  // it is a number or a formula
    }
  }
  return in.formula(node);
}

/// A mesh file has no unit, and CAD programs mostly write millimetres.
bool seems_in_millimetres(const LoadedMesh& mesh, double spacing, double liquid_size) {
  const double size = mesh.bounds.sizes().maxCoeff();
  return size > 2e4 * spacing || (size > 0.5 && size > 1000 * spacing && size > 50 * liquid_size);
}

std::string millimetre_hint(const LoadedMesh& mesh, double spacing) {
  const double size = mesh.bounds.sizes().maxCoeff();
  return fmt::format(
      "the mesh is {:.3g} m across, which is {:.0f} spacings, so its file is probably in millimetres: "
      "add scale: mm, or scale: m if that size is meant",
      size, size / spacing);
}

double size_of_liquid(const Case& setup) {
  double size = 0;
  for (const Case::Fill& fill : setup.fills) {
    if (!fill.shape) continue;
    size = std::max(
        size, fill.shape->bounds().intersection({setup.domain.min, setup.domain.max}).sizes().maxCoeff());
  }
  return size;
}

}  // namespace

ShapePtr read_mesh(const ShapeReader& shapes, Node& node) {
  Reader& in = shapes.reader;
  Case& setup = shapes.setup;
  std::filesystem::path path;
  std::optional<Formula> scale;
  in.map(node, {{"file", [&](Node& value) { path = in.path(value, "an STL, OBJ or PLY file"); }},
                {"scale", [&](Node& value) { scale = read_scale(in, value); }}});
  if (setup.spacing == 0 || (!in.problems.empty() && is_slow_to_load(path))) throw AlreadyReported();
  const Node& file = *node.find("file");
  LoadedMesh mesh;
  try {
    mesh = load_mesh(path, scale->value(), setup.spacing);
  } catch (const InputError& error) {
    refuse(file, error.what());
  }
  setup.input_files.push_back({file.path, path, fingerprint_of(path)});

  const auto warn = [&setup, key = node.path](const std::string& message) {
    setup.warnings.push_back(fmt::format("{}: {}", key, message));
  };
  for (const std::string& note : mesh.notes) warn(note);
  if (!mesh.closed && !shapes.is_liquid && !shapes.has_solid_key)
    warn(fmt::format(
        "it is taken as a thin sheet with two sides, since {}; the wall's key 'solid' can say otherwise",
        mesh.defect));
  if (mesh.bounds.sizes().maxCoeff() < setup.spacing) {
    warn(fmt::format("the mesh is {:.3g} m across, which is less than one spacing; is its scale too small?",
                     mesh.bounds.sizes().maxCoeff()));
  }
  if (scale->value() != 1 || scale->dimension()) return mesh.shape;

  if (shapes.is_liquid) {
    // No machine holds that many particles, so this is the one cause worth naming.
    if (seems_in_millimetres(mesh, setup.spacing, 0)) refuse(node, millimetre_hint(mesh, setup.spacing));
  } else {
    in.later([mesh, warn, &setup] {
      if (seems_in_millimetres(mesh, setup.spacing, size_of_liquid(setup)))
        warn(millimetre_hint(mesh, setup.spacing));
    });
  }
  return mesh.shape;
}

}  // namespace isph
