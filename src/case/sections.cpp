// The sections that are a few plain values.

#include "case/sections.hpp"

#include <fmt/format.h>

#include <cmath>

namespace isph {
namespace {

constexpr int default_snapshots = 20;
constexpr int default_rows_per_snapshot = 10;
/// File names have six digits.
constexpr double most_snapshots = 999'998;

void read_axes(Reader& in, Node& node, std::array<bool, 3>& axes) {
  if (node.kind != Node::Kind::list) refuse_value(node, "a list of axes, such as [x, y]");
  in.list(node, [&](Node& entry, int /*index*/) {
    axes.at(read_choice(entry, {"x", "y", "z"})[0] - 'x') = true;
  });
}

/// Makes the period exactly a whole number of spacings, so that the lattice meets its own image.
void fit_period(const Node& node, int axis, double spacing, Domain& domain) {
  const double length = domain.max[axis] - domain.min[axis];
  const double cells = std::max(2.0, std::round(length / spacing));
  if (std::abs(length / spacing - cells) > 1e-3) {
    refuse(node,
           fmt::format("the domain is {:.6g} spacings long in {}, expected a whole number of two or more; "
                       "{} spacings are {:.9g} m",
                       length / spacing, "xyz"[axis], cells, cells * spacing));
  }
  domain.max[axis] = domain.min[axis] + cells * spacing;
}

void check_domain_axis(Node& node, int axis, double spacing, Domain& domain) {
  const char name = "xyz"[axis];
  if (domain.min[axis] >= domain.max[axis]) {
    refuse(node, fmt::format("along {}, min is {:g} m and max is {:g} m; expected min below max", name,
                             domain.min[axis], domain.max[axis]));
  }
  if (domain.mirror[axis]) {
    const Node& mirror = *node.find("mirror");
    if (domain.periodic[axis])
      refuse(mirror, fmt::format("{} is periodic, so it cannot be mirrored too", name));
    if (std::isinf(domain.min[axis]))
      refuse(mirror, "the mirror planes are at the domain's min, which is missing");
  }
  if (domain.periodic[axis]) {
    const Node& periodic = *node.find("periodic");
    if (std::isinf(domain.max[axis] - domain.min[axis]))
      refuse(periodic, "it needs the domain's min and max");
    if (spacing > 0) fit_period(periodic, axis, spacing, domain);
  }
}

}  // namespace

void require_sharp(const Node& node, const Case& setup, std::string_view feature) {
  if (setup.scheme == "csf")
    refuse(node, fmt::format("the scheme csf has no {}; use scheme: sharp", feature));
}

void read_liquid(Reader& in, Node& node, Case& setup) {
  Case::Liquid& liquid = setup.liquid;
  in.map(node,
         {required("density", in.into(liquid.density, expect::density.positive())),
          required("viscosity", in.into(liquid.viscosity, expect::viscosity.not_negative())),
          required("surface_tension", in.into(liquid.surface_tension, expect::tension.not_negative()))});
}

void read_time(Reader& in, Node& node, Case& setup) {
  Case::Time& time = setup.time;
  in.map(node,
         {required("end", in.into(time.end, expect::time.positive())),
          optional("max_step", in.into(time.max_step, expect::time.positive())),
          optional(
              "stop_when_steady", [&](Node& value) { time.stop_when_steady = read_flag(value); }, "false")});
}

void read_domain(Reader& in, Node& node, Case& setup) {
  Domain& domain = setup.domain;
  const auto read_mirror = [&](Node& value) { read_axes(in, value, domain.mirror); };
  in.map(node, {optional("min", in.into(domain.min, expect::length)),
                optional("max", in.into(domain.max, expect::length)),
                optional("periodic", [&](Node& value) { read_axes(in, value, domain.periodic); }),
                optional("mirror", read_mirror)});
  for (int axis = 0; axis < 3; ++axis) check_domain_axis(node, axis, setup.spacing, domain);
}

void read_output(Reader& in, Node& node, const std::filesystem::path& case_folder, Case& setup) {
  Case::Output& output = setup.output;
  const auto read_every = [&](Node& value) {
    output.every = in.number(value, expect::time.positive());
    if (setup.time.end / output.every > most_snapshots) {
      refuse(value, fmt::format("this makes {:.3g} snapshots, expected fewer than a million",
                                setup.time.end / output.every));
    }
  };
  const auto read_directory = [&](Node& value) {
    const std::filesystem::path written = read_text(value, "a folder");
    output.directory = value.place.setting.empty() ? case_folder / written : written;
  };
  const auto share_of = [](double whole, int parts) {
    return whole > 0 ? fmt::format("{:.12g} s", std::max(whole / parts, 1 / Expected::largest)) : "";
  };
  const std::vector<Key> keys{optional("every", read_every, share_of(setup.time.end, default_snapshots)),
                              optional("series_every", in.into(output.series_every, expect::time.positive())),
                              optional("directory", read_directory)};
  in.map(node, keys);

  if (output.series_every == 0 && output.every > 0) {
    Node& entry = node.children.emplace_back();
    entry.kind = Node::Kind::scalar;
    entry.key = "series_every";
    entry.text = share_of(output.every, default_rows_per_snapshot);
    output.series_every = in.number(entry, expect::time);
  }
  // The copy of the case lives in that folder, and run again it must not aim at its own results.
  std::erase_if(node.children, [](const Node& entry) { return entry.key == "directory"; });
}

void read_csf(Reader& in, Node& node, Case& setup) {
  const bool wets = !setup.walls.empty() && setup.liquid.surface_tension > 0;
  in.map(node, {optional("smoothing_ratio", in.into(setup.csf.smoothing_ratio, expect::plain.between(1, 4)),
                         wets ? "2.5" : "2"),
                optional("normal_threshold", in.into(setup.csf.normal_threshold, expect::plain.between(0, 1)),
                         "0.2")});
}

}  // namespace isph
