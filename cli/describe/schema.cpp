#include <nlohmann/json.hpp>

#include "cli/console.h"
#include "cli/describe/describe.h"
#include "core/base/text/strings.h"

namespace headlight::cli {
namespace {

/// A number may be an expression. YAML splits one such as max(t, 1) at its comma, which lengthens a vector.
constexpr std::string_view sharedDefinitions = R"({
  "text": {"type": ["number", "string"]},
  "keyframes": {"type": "object", "required": ["keys"], "additionalProperties": false,
                "properties": {"keys": {"type": "array", "minItems": 1, "items": {"type": "array", "minItems": 2}},
                               "ease": {"enum": ["linear", "smooth", "step"]}}},
  "number": {"anyOf": [{"$ref": "#/definitions/text"}, {"$ref": "#/definitions/keyframes"}]},
  "vector": {"anyOf": [{"$ref": "#/definitions/keyframes"},
                       {"type": "array", "items": {"$ref": "#/definitions/number"}, "minItems": 3,
                        "anyOf": [{"maxItems": 3}, {"contains": {"type": "string", "pattern": "\\("}}]}]},
  "color": {"anyOf": [{"$ref": "#/definitions/number"}, {"$ref": "#/definitions/vector"}]}
})";

Json referenceTo(const std::string& name) {
  return {{"$ref", "#/definitions/" + name}};
}

Json defineSection(const Section& section, Json& definitions);

Json schemaOf(const Key& key, Json& definitions) {
  switch (key.value.type) {
    case ValueType::Number:
      return referenceTo("number");
    case ValueType::Text:
      return referenceTo("text");
    case ValueType::Whole:
      return {{"type", "integer"}};
    case ValueType::Boolean:
      return {{"type", "boolean"}};
    case ValueType::Choice:
      return {{"enum", key.value.choices}};
    case ValueType::Vector:
      return referenceTo("vector");
    case ValueType::Color:
      return referenceTo("color");
    case ValueType::Special:
      return {{"anyOf", {Json{{"type", "array"}}, referenceTo("number")}}};
    case ValueType::Section:
      return defineSection(key.value.section(), definitions);
    case ValueType::SectionOrName:
      return {{"anyOf", {Json{{"type", "string"}}, defineSection(key.value.section(), definitions)}}};
    case ValueType::SectionOrList:
      return {{"anyOf", {Json{{"type", "array"}}, defineSection(key.value.section(), definitions)}}};
    case ValueType::List: {
      const Json list = {{"type", "array"}, {"items", defineSection(key.value.section(), definitions)}};
      return key.value.choices.empty() ? list : Json{{"anyOf", {list, Json{{"enum", key.value.choices}}}}};
    }
    case ValueType::Named:
      if (!key.value.section) return {{"type", "object"}};
      break;
  }
  return {{"type", "object"}, {"additionalProperties", defineSection(key.value.section(), definitions)}};
}

/// Adds a section to the schema's definitions, and returns a reference to it.
Json defineSection(const Section& section, Json& definitions) {
  const std::string name = nameOf(section);
  if (definitions.contains(name)) return referenceTo(name);
  definitions[name] = nullptr;  // An object's children lead back here.
  Json properties;
  for (const Key& key : section.keys) {
    // Draft 7 ignores whatever stands beside a reference.
    properties[std::string(key.name)] = {{"description", replaced(key.meaning, "`", "'")},
                                         {"allOf", Json::array({schemaOf(key, definitions)})}};
  }
  definitions[name] = {{"type", "object"}, {"additionalProperties", false}, {"properties", properties}};
  return referenceTo(name);
}

}  // namespace

std::string jsonSchema(const Section& root) {
  Json definitions = Json::parse(sharedDefinitions);
  const Json reference = defineSection(root, definitions);
  const Json schema = {{"$schema", "http://json-schema.org/draft-07/schema#"},
                       {"title", fmt::format("Headlight: {}", root.noun)},
                       {"allOf", Json::array({reference})},
                       {"definitions", definitions}};
  return schema.dump(2) + '\n';
}

}  // namespace headlight::cli
