#include "isph/storage/summary.hpp"

#include <fstream>
#include <nlohmann/json.hpp>

#include "isph/storage/files.hpp"

namespace isph {
namespace {

using Json = nlohmann::ordered_json;

/// Infinite components come out as null.
Json json_of(const Vec3& vector) { return {vector.x(), vector.y(), vector.z()}; }

Json json_of(const Wall& wall) {
  const std::optional<HalfSpace> plane = wall.shape->half_space();
  return {
      {"name", wall.name},
      {"contact_angle", wall.wetting ? Json() : Json(wall.contact_angle)},
      {"moves", wall.motion.has_value()},
      {"free", wall.is_free()},
      {"plane", plane ? Json{{"point", json_of(plane->point)}, {"normal", json_of(plane->normal)}} : Json()}};
}

Json json_of(const Case& setup, double time) {
  Json json;
  json["name"] = setup.name;
  json["geometry"] = name_of(setup.domain.section);
  json["spacing"] = setup.spacing;
  json["density"] = setup.liquid.density;
  json["viscosity"] = setup.liquid.viscosity;
  json["surface_tension"] = setup.liquid.varying_tension || setup.transport.sets_tension()
                                ? Json()
                                : Json(setup.liquid.surface_tension);
  json["gravity"] = json_of(setup.gravity.at(time));
  json["gravity_varies"] = setup.gravity.constant_from > 0;
  json["domain"]["min"] = json_of(setup.domain.min);
  json["domain"]["max"] = json_of(setup.domain.max);
  json["domain"]["periodic"] = setup.domain.periodic;
  json["domain"]["mirror"] = setup.domain.mirror;
  json["walls"] = Json::array();
  for (const Wall& wall : setup.walls) json["walls"].push_back(json_of(wall));
  json["inlets"] = Json::array();
  for (const Inlet& inlet : setup.inlets) {
    json["inlets"].push_back({{"name", inlet.name},
                              {"center", json_of(inlet.center)},
                              {"direction", json_of(inlet.direction)},
                              {"radius", inlet.radius}});
  }
  return json;
}

}  // namespace

void write_summary(const std::filesystem::path& path, const Summary& summary) {
  Json json;
  json["status"] = summary.status;
  if (!summary.failure.empty()) json["failure"] = summary.failure;
  json["scheme"] = summary.scheme;
  json["time"] = summary.time;
  json["steps"] = summary.steps;
  json["particles"] = summary.particles;
  json["ranks"] = summary.ranks;
  json["threads"] = summary.threads;
  json["wall_seconds"] = summary.wall_seconds;
  json["cpu_seconds"] = summary.cpu_seconds;
  json["stage_seconds"] = summary.stage_seconds;
  json["iterations"] = summary.iterations;
  json["version"] = ISPH_VERSION;
  json["measurements"] = Json::object();
  json["units"] = Json::object();
  for (const auto& [name, value, unit] : summary.measurements) {
    json["measurements"][name] = value ? Json(*value) : Json();
    if (!unit.empty()) json["units"][name] = unit;
  }
  json["warnings"] = summary.warnings;
  if (summary.setup != nullptr) json["setup"] = json_of(*summary.setup, summary.time);
  write_whole(path, json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n');
}

std::string read_status(const std::filesystem::path& path) {
  const Json json = Json::parse(std::ifstream(path), nullptr, false);
  const auto status = json.find("status");
  return status != json.end() && status->is_string() ? status->get<std::string>() : "";
}

}  // namespace isph
