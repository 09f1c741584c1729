// The sections that are a few plain values.

#include "case/sections.hpp"

#include <fmt/format.h>

#include <cmath>

#include "case/sampling.hpp"
#include "case/symmetry.hpp"
#include "core/characters.hpp"
#include "isph/core/errors.hpp"

namespace isph {
namespace {

constexpr int default_snapshots = 20;
constexpr int default_rows_per_snapshot = 10;
/// File names have six digits.
constexpr double most_snapshots = 999'998;
constexpr double most_rows = 1e7;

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

void read_stop_when(Reader& in, const Node& node, Case& setup) {
  std::vector<std::string> owners;
  for (const Wall& wall : setup.walls) owners.push_back(wall.name);
  for (const Inlet& inlet : setup.inlets) owners.push_back(inlet.name);
  for (const Probe& probe : setup.probes) owners.push_back(probe.name);
  for (const Carried& carried : setup.transport.carried) {
    if (!carried.is_heat()) owners.push_back(carried.name);
  }
  const Formula condition = in.formula_of_measurements(node, owners);
  const auto holds = [condition](const std::vector<double>& values, double time) {
    return condition({.t = time, .measurements = values}) == 1;
  };
  setup.time.stop_when = {fmt::format("{}: {}", in.locate(node.place), node.path), node.text,
                          condition.measurements(), holds};
}

double read_duration(Reader& in, Node& node) {
  try {
    node.text = fmt::format("{} s", parse_duration(node.text));
  } catch (const InputError&) {  // it may be a formula
  }
  return in.number(node);
}

}  // namespace

void require_sharp(const Node& node, const Case& setup, std::string_view feature) {
  // The scheme is unknown if its own key was wrong.
  const auto scheme = std::ranges::find(all_schemes, setup.scheme, &SchemeTraits::name);
  if (scheme != all_schemes.end() && !scheme->has_real_surfaces)
    refuse(node,
           fmt::format("the scheme {} has no {}; use scheme: {}", setup.scheme, feature, default_scheme));
}

void read_time(Reader& in, Node& node, Case& setup) {
  Case::Time& time = setup.time;
  const auto read_stop = [&](Node& value) {
    in.later([&in, value, &setup] { read_stop_when(in, value, setup); });
  };
  const auto read_settle = [&](Node& value) {
    time.settle_first = read_flag(value);
    if (time.settle_first) require_sharp(value, setup, "settle_first");
  };
  in.map(node, {{"end", in.into(time.end)},
                {"max_step", in.into(time.max_step)},
                {"long_steps", [&](Node& value) { time.long_steps = read_flag(value); }},
                {"stop_when_steady", [&](Node& value) { time.stop_when_steady = read_flag(value); }},
                {"stop_when", read_stop},
                {"settle_first", read_settle}});
}

void read_gravity(Reader& in, Node& node, Case& setup) {
  const std::vector<Formula> components = in.formulas3(node);
  setup.gravity.at = [at = vector_of_time(components)](double time) {
    Vec3 value = at(time);
    if (!value.allFinite()) throw Impasse(fmt::format("gravity is not finite at t = {:g} s", time));
    return value;
  };
  setup.gravity.constant_from = watch_changes(node, components, setup);
  in.later([node, components, &setup] { require_symmetric_gravity(node, components, setup); });
}

void read_gas(Reader& in, Node& node, Case& setup) {
  setup.gas.reset();
  if (node.kind == Node::Kind::scalar) {
    if (!equal_ignoring_case(node.text, "none"))
      refuse_value(node, "none, or keys such as {pressure: 1 atm}");
    read_word(node);
    return;
  }
  require_sharp(node, setup, "trapped gas");
  Gas& gas = setup.gas.emplace();
  in.map(node, {{"pressure", in.into(gas.pressure)},
                {"exponent", in.into(gas.exponent)},
                {"initial_pressure",
                 [&](Node& value) { gas.initial_pressure = of_place_and_time(in.formula(value)); }}});
}

void read_domain(Reader& in, Node& node, Case& setup) {
  Domain& domain = setup.domain;
  const auto read_mirror = [&](Node& value) { domain.mirror = read_axes(in, value); };
  in.map(node, {{"min", in.into(domain.min)},
                {"max", in.into(domain.max)},
                {"periodic", [&](Node& value) { domain.periodic = read_axes(in, value); }},
                {"mirror", read_mirror}});
  for (int axis = 0; axis < 3; ++axis) check_domain_axis(node, axis, setup.spacing, domain);
}

void read_output(Reader& in, Node& node, const std::filesystem::path& case_folder, Case& setup) {
  Case::Output& output = setup.output;
  const auto read_every = [&](Node& value) {
    const double every = in.number(value);
    if (setup.time.end / every > most_snapshots) {
      refuse(value, fmt::format("this makes {:.3g} snapshots, expected fewer than a million",
                                setup.time.end / every));
    }
    output.every = every;
  };
  const auto read_directory = [&](Node& value) {
    const std::filesystem::path written = read_text(value, "a folder");
    output.directory = value.place.setting == nullptr ? case_folder / written : written;
    output.names_directory = true;
  };
  const auto read_series_every = [&](Node& value) {
    output.series_every = in.number(value);
    if (setup.time.end / output.series_every > most_rows) {
      refuse(value, fmt::format("this makes {:.3g} rows of measurements, expected at most ten million",
                                setup.time.end / output.series_every));
    }
  };
  const auto share_of = [](const double& whole, int parts) {
    return [&whole, parts] {
      return whole > 0 ? fmt::format("{:.12g} s", std::max(whole / parts, 1 / Expected::largest)) : "";
    };
  };
  in.map(node,
         {{"every", read_every, share_of(setup.time.end, default_snapshots)},
          {"series_every", read_series_every, share_of(output.every, default_rows_per_snapshot)},
          {"checkpoint_every", [&](Node& value) { output.checkpoint_every = read_duration(in, value); }},
          {"directory", read_directory}});
  // The copy of the case lives in that folder, and run again it must not aim at its own results.
  std::erase_if(node.children, [](const Node& entry) { return entry.key == "directory"; });
}

void read_csf(Reader& in, Node& node, Case& setup) {
  const bool wets =
      !setup.walls.empty() && (setup.liquid.surface_tension > 0 || setup.liquid.varying_tension);
  in.map(node, {{"smoothing_ratio", in.into(setup.csf.smoothing_ratio), [&] { return wets ? "2.5" : "2"; }},
                {"normal_threshold", in.into(setup.csf.normal_threshold)}});
}

}  // namespace isph
