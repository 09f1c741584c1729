// The table of keys as a JSON Schema. It knows the structure; units and formulas are text to it.

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "case/keys.hpp"
#include "isph/case/reference.hpp"

namespace isph {
namespace {

using Json = nlohmann::ordered_json;

Json refer_to(std::string_view group) { return {{"$ref", fmt::format("#/definitions/{}", group)}}; }

Json number_schema(const Expected& expected) {
  Json schema{{"type", Json::array({"number", "string"})}};
  if (expected.low > -Expected::largest) schema["minimum"] = expected.low;
  if (expected.high < Expected::largest) schema["maximum"] = expected.high;
  return schema;
}

/// A list or map whose entries are all commented out is null.
Json list_schema(const Json& entry) { return {{"type", Json::array({"array", "null"})}, {"items", entry}}; }

Json form_schema(const ValueForm& form) {
  using Kind = ValueForm::Kind;
  Json choices = Json::array();
  switch (form.kind) {
    case Kind::flag:
      return {{"type", "boolean"}};
    case Kind::word:
      if (form.group.empty()) return {{"enum", form.words}};
      choices.push_back({{"enum", form.words}});
      break;
    case Kind::text:
      return {{"type", "string"}};
    case Kind::axes:
      return list_schema({{"enum", Json::array({"x", "y", "z"})}});
    case Kind::list:
      return list_schema(refer_to(form.group));
    case Kind::parameters:
      return {{"type", Json::array({"object", "null"})},
              {"additionalProperties", number_schema(form.expected)}};
    case Kind::vector:
    case Kind::number:
      choices.push_back(form.kind == Kind::number ? number_schema(form.expected)
                                                  : Json{{"type", "array"},
                                                         {"items", number_schema(form.expected)},
                                                         {"minItems", 3},
                                                         {"maxItems", 3}});
      if (!form.words.empty()) choices.push_back({{"enum", form.words}});
      if (form.group.empty() && form.words.empty()) return choices[0];
      break;
    case Kind::map:
      for (const KeyDescription& key : key_group(form.group).keys) {
        if (key.name == form.shorthand) choices.push_back(form_schema(key.form));
      }
      break;
  }
  // Wrapped even if it is alone, since a description beside a reference would be ignored.
  if (!form.group.empty()) choices.push_back(refer_to(form.group));
  return {{"anyOf", choices}};
}

Json group_schema(const KeyGroup& group) {
  Json schema{{"type", "object"}, {"additionalProperties", false}};
  Json properties = Json::object();
  for (const KeyDescription& key : group.keys) {
    Json& property = properties[key.name];
    property["description"] = key.fallback.empty() || key.fallback == "{}"
                                  ? std::string(key.help)
                                  : fmt::format("{} Default: {}.", key.help, key.fallback);
    property.update(form_schema(key.form));
    if (key.need == KeyDescription::Need::required) schema["required"].push_back(key.name);
  }
  if (group.holds_shape) {
    for (const KeyDescription& key : key_group("shape").keys)
      properties[key.name] = refer_to("shape/properties/" + key.name);
  }
  if (!schema.contains("required")) schema["type"] = Json::array({"object", "null"});
  schema["properties"] = properties;
  return schema;
}

}  // namespace

std::string case_schema() {
  Json schema{{"$schema", "http://json-schema.org/draft-07/schema#"},
              {"$comment", "Written by `isph schema`. To change it, edit src/case/keys.cpp."},
              {"title", "An isph case"}};
  schema.update(group_schema(key_group(root_key().form.group)));
  for (const KeyGroup& group : key_groups()) {
    if (group.name != root_key().form.group)
      schema["definitions"][std::string(group.name)] = group_schema(group);
  }
  return schema.dump(2) + "\n";
}

}  // namespace isph
