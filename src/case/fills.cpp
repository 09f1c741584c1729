#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "case/names.hpp"
#include "case/open_meshes.hpp"
#include "case/sections.hpp"
#include "case/shape_keys.hpp"
#include "case/symmetry.hpp"
#include "isph/core/errors.hpp"
#include "isph/geometry/cap.hpp"

namespace isph {
namespace {

const Wall& find_wall(const Node& node, const Case& setup) {
  std::vector<std::string> names;
  for (const Wall& wall : setup.walls) {
    if (!wall.shape) throw AlreadyReported();
    if (wall.name == node.text) return wall;
    names.push_back(wall.name);
  }
  refuse_value(node, "the name of a wall",
               names.empty() ? "the case has none" : fmt::format("they are {}", fmt::join(names, ", ")));
}

bool is_moved(const Node& entry) {
  return entry.find("repeat") != nullptr || entry.find("rotate") != nullptr ||
         entry.find("translate") != nullptr;
}

/// A cap that is copied or moved has been sized by itself, and would lose its angle in meeting its volume.
void require_whole_cap(const Node& entry, const Case::Fill& fill, const Case& setup) {
  constexpr double lattice_error = 0.2;
  FillPlan plan = fill_plan(setup);
  plan.fills = {{fill.name, fill.shape}};
  const double share = estimate_particle_count(plan) * std::pow(setup.spacing, 3) / fill.volume.value();
  if (std::abs(share - 1) <= lattice_error) return;
  refuse(entry,
         fmt::format(
             "as it is copied or moved, the cap holds {:.2g} times its volume, and would not start at its "
             "angle; place each cap with 'at' instead",
             share));
}

ShapePtr read_cap(Reader& in, Node& node, const Case& setup, bool is_moved, std::optional<double>& volume) {
  const Wall* wall = nullptr;
  Vec3 at = Vec3::Zero();
  std::optional<double> angle;
  if (volume) refuse(node, "a cap has its own volume; remove the one beside it");
  in.map(node, {{"wall", [&](Node& value) { wall = &find_wall(value, setup); }},
                {"at", in.into(at)},
                {"volume", in.into(volume)},
                {"angle", in.into(angle)}});
  if (setup.spacing == 0) throw AlreadyReported();
  if (!angle) angle = wall->resting_angle(at - wall->shape->distance(at) * wall->shape->normal(at), 0);
  if (!(*angle >= 1 && *angle <= 180))
    refuse(node, "a cap cannot start at this wall's angle; give it an angle");
  if (!in.problems.empty()) throw AlreadyReported();  // a wall or the domain may be missing
  try {
    FillPlan space = is_moved ? FillPlan{.fills = {}, .walls = {}, .domain = {}, .spacing = setup.spacing}
                              : fill_plan(setup);
    double laid = *volume;
    if (setup.geometry == Section::planar && !space.domain.periodic[1]) {
      // A short period makes a ridge of it.
      const double period = 2 * setup.spacing;
      space.domain.mirror[1] = false;
      space.domain.periodic[1] = true;
      space.domain.min.y() = -period / 2;
      space.domain.max.y() = period / 2;
      laid *= period / planar_length(setup.domain);
      at.y() = 0;
      if (laid < std::pow(period, 3))
        refuse(node,
               "it is smaller than the spacing. In a planar case with no period in y, a volume is that of "
               "one metre");
    }
    return make_cap({wall->shape, at, laid, to_radians(*angle)}, space);
  } catch (const InputError& error) {
    refuse(node, fmt::format("the wall '{}' {}", wall->name, error.what()));
  }
}

std::function<Vec3(const Vec3&)> read_velocity(Reader& in, Node& node) {
  return [components = in.formulas3(node),
          where = fmt::format("{}: {}", in.locate(node.place), node.path)](const Vec3& point) {
    const Formula::Arguments at{point.x(), point.y(), point.z()};
    Vec3 value(components[0](at), components[1](at), components[2](at));
    if (!value.allFinite()) {
      throw InputError(fmt::format("{}: it is not finite at ({:g}, {:g}, {:g}) m", where, at.x, at.y, at.z));
    }
    return value;
  };
}

}  // namespace

void read_fills(Reader& in, Node& node, Case& setup) {
  Names names("fill");
  in.list(node, [&](Node& entry, int index) {
    const bool is_earlier_run = entry.find("from") != nullptr;
    Case::Fill fill;
    Case::EarlierRun run;
    const auto read_from = [&](Node& value) {
      run.directory = in.path(value, "the folder of a run");
      for (const char* key : {"volume", "repeat", "rotate", "translate"}) {
        if (entry.find(key) != nullptr)
          refuse(value, fmt::format("an earlier run is taken as it is; remove '{}'", key));
      }
      return nullptr;
    };
    fill.shape = ShapeReader{in, setup, true}.read(
        entry,
        {names.key(fill.name, index),
         {"velocity", [&](Node& value) { run.velocity = fill.velocity = read_velocity(in, value); },
          [&] { return is_earlier_run ? "" : "[0, 0, 0]"; }},
         {"volume", in.into(fill.volume)}},
        {{"from", read_from},
         {"cap", [&](Node& value) { return read_cap(in, value, setup, is_moved(entry), fill.volume); }}});
    run.name = fill.name;
    if (is_earlier_run) {
      setup.earlier_runs.push_back(std::move(run));
    } else {
      // After any other problem, a wall may be missing.
      if (in.problems.empty()) {
        fill.shape = closed_by_walls(entry, fill.shape, setup);
        if (entry.find("cap") != nullptr && is_moved(entry) && setup.geometry != Section::planar)
          require_whole_cap(entry, fill, setup);
        require_symmetric_velocity(*entry.find("velocity"), fill, setup);
      }
      setup.fills.push_back(std::move(fill));
    }
  });
  if (node.children.empty() && setup.inlets.empty()) refuse_value(node, "at least one shape");
}

}  // namespace isph
