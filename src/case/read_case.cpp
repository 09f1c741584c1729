#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "case/sections.hpp"
#include "case/source_text.hpp"
#include "case/transport.hpp"
#include "case/wall_images.hpp"
#include "isph/core/errors.hpp"
#include "isph/core/text_files.hpp"

namespace isph {
namespace {

void read_sections(Reader& in, Node& root, const std::filesystem::path& folder, Case& setup) {
  const auto section = [&](void (*read)(Reader&, Node&, Case&)) {
    return [&in, &setup, read](Node& node) { read(in, node, setup); };
  };
  const auto no_fill_beside_inlets = [&] { return setup.inlets.empty() ? "" : "[]"; };
  const auto read_scheme = [&](Node& node) {
    setup.scheme = read_word(node);
    if (traits_of(setup.scheme).has_real_surfaces) setup.gas.emplace();
  };
  const std::vector<Key> keys{{"scheme", read_scheme},
                              {"tables", section(read_tables)},
                              {"gas", section(read_gas)},
                              {"geometry", section(read_geometry)},
                              {"parameters", [&](Node& node) { in.read_parameters(node); }},
                              {"liquid", section(read_liquid)},
                              {"spacing", in.into(setup.spacing)},
                              {"time", section(read_time)},
                              {"gravity", section(read_gravity)},
                              {"domain", section(read_domain)},
                              {"walls", section(read_walls)},
                              {"inlets", section(read_inlets)},
                              {"probes", section(read_probes)},
                              {"fill", section(read_fills), no_fill_beside_inlets},
                              {"heat", section(read_heat)},
                              {"solutes", section(read_solutes)},
                              {"evaporation", section(read_evaporation)},
                              {"surfactant", section(read_surfactant)},
                              {"output", [&](Node& node) { read_output(in, node, folder, setup); }},
                              {"csf", section(read_csf)}};
  root.description = &root_key();
  announce_state(in, root);
  in.attempt([&] { in.map(root, keys); });
  in.finish();
  // They go on changing in liquid that is at rest.
  if (setup.transport.any()) setup.constant_from = setup.time.end;
  if (in.problems.empty()) prime_reservoirs(setup);
  if (in.problems.empty()) in.attempt([&] { cut_to_section(root, setup); });
  if (const Node* parameters = root.find("parameters"); parameters != nullptr && in.problems.empty()) {
    in.check_added_parameters(*parameters);
  }
}

/// One problem to a line, in the order of the file.
std::string list_problems(Reader& in, const std::vector<std::string>& warnings) {
  std::ranges::stable_sort(in.problems, {},
                           [](const Problem& p) { return std::pair(p.place.line, p.place.column); });
  std::vector<std::string> lines;
  for (const Problem& problem : in.problems) {
    if (lines.size() == most_problems_shown) {
      lines.emplace_back("and more");
      break;
    }
    lines.push_back(fmt::format("{}: {}", in.locate(problem.place), problem.what()));
  }
  // One may be the cause, as when a cap finds no wall because the mesh is a thousand times too large.
  for (const std::string& warning : warnings) lines.push_back("note: " + warning);
  return fmt::format("{}", fmt::join(lines, "\n"));
}

}  // namespace

Case parse_case(const std::string& text, const std::filesystem::path& file,
                const std::vector<std::string>& overrides) {
  Case setup;
  setup.name = file.stem().string();
  setup.output.directory = std::filesystem::path("results") / setup.name;
  Reader in(file.string());
  Node root;
  in.attempt([&] {
    root = parse_yaml(text, in.problems);
    if (root.kind == Node::Kind::null) throw Problem({}, "the file is empty");
    for (const std::string& setting : overrides) in.attempt([&] { apply_setting(root, setting); });
    read_sections(in, root, file.parent_path(), setup);
  });
  if (!in.problems.empty()) throw InputError(list_problems(in, setup.warnings));
  setup.resolved_yaml = write_yaml(root);
  return setup;
}

Case read_case(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  return parse_case(read_input_file(file, "case", largest_case_file), file, overrides);
}

FillPlan fill_plan(const Case& setup) {
  FillPlan plan{.fills = {}, .walls = {}, .domain = setup.domain, .spacing = setup.spacing};
  for (const Case::Fill& fill : setup.fills) plan.fills.push_back({fill.name, fill.shape, fill.volume});
  // A wall that spins across a period has no images in its own frame.
  for (const Wall& wall : setup.walls)
    plan.walls.push_back(wall.motion ? wrapped_if_short(wall.shape, setup) : wall.shape);
  return plan;
}

}  // namespace isph
