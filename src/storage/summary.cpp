#include "isph/storage/summary.hpp"

#include <nlohmann/json.hpp>

#include "isph/storage/files.hpp"

namespace isph {

void write_summary(const std::filesystem::path& path, const Summary& summary) {
  using Json = nlohmann::ordered_json;
  Json json;
  json["status"] = summary.status;
  if (!summary.failure.empty()) json["failure"] = summary.failure;
  json["scheme"] = summary.scheme;
  json["time"] = summary.time;
  json["steps"] = summary.steps;
  json["particles"] = summary.particles;
  json["ranks"] = 1;
  json["threads"] = summary.threads;
  json["wall_seconds"] = summary.wall_seconds;
  json["cpu_seconds"] = summary.cpu_seconds;
  json["stage_seconds"] = summary.stage_seconds;
  json["iterations"] = summary.iterations;
  json["version"] = ISPH_VERSION;
  json["measurements"] = Json::object();
  for (const auto& [name, value] : summary.measurements)
    json["measurements"][name] = value ? Json(*value) : Json();
  write_whole(path, json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n');
}

}  // namespace isph
