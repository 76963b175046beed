#include "core/render/realtime/surface/material_layout.h"

#include "core/base/text/glsl.h"
#include "core/base/text/strings.h"
#include "core/render/realtime/surface/defines.h"

namespace headlight {
namespace {

/// The attribute `material` of surface.vert.
constexpr GLuint attributeLocation = 6;
constexpr size_t attributeNumbers = 16;

int widthOf(Parameter parameter) {
  return parameter->type == ParameterType::Color ? 3 : 1;
}

const char* texelTypeOf(Parameter parameter) {
  const MapType type = parameter->map.type;
  return type == MapType::Color ? "vec4" : type == MapType::Direction ? "vec3" : "float";
}

std::string texelValueOf(Parameter parameter, const MapLayout& maps) {
  const auto found = maps.sources.find(parameter);
  if (found == maps.sources.end()) return fmt::format("{}(1.0)", texelTypeOf(parameter));
  const MapLayout::Source& source = found->second;
  if (parameter->map.type == MapType::Color) return fmt::format("lookup{}", source.lookup);
  if (parameter->map.type == MapType::Direction) return fmt::format("lookup{}.xyz", source.lookup);
  return fmt::format("lookup{}[{}]", source.lookup, source.channel);
}

}  // namespace

std::set<Parameter> parametersIn(std::string_view glsl, std::string_view owner) {
  std::set<Parameter> found;
  const std::vector<GlslToken> tokens = tokenizeGlsl(glsl);
  for (size_t i = 2; i < tokens.size(); ++i) {
    const bool isMember = tokens[i - 1].text == "." && tokens[i - 2].text == owner;
    const bool isInMacro = tokens[i - 1].text == "(" && equalIgnoringCase(tokens[i - 2].text, owner);
    if (!isMember && !isInMacro) continue;
    for (const Parameter parameter : Parameter::all()) {
      if (parameter->name == tokens[i].text) found.insert(parameter);
    }
  }
  return found;
}

int MapLayout::tangentLookup() const {
  for (const auto& [parameter, source] : sources) {
    if (parameter->map.type == MapType::Direction) return static_cast<int>(source.lookup);
  }
  return -1;
}

MaterialLayout::MaterialLayout(std::string_view glsl, std::set<Parameter> usedMaps, Lobes lobes)
    : values_(parametersIn(glsl, "material")),
      texels_(parametersIn(glsl, "texel")),
      usedMaps_(std::move(usedMaps)),
      lobes_(lobes) {}

MapLayout MaterialLayout::layOutMaps(const Surface& surface, const Mesh& mesh,
                                     std::vector<Lookup>& lookups) const {
  MapLayout layout;
  for (const auto& [parameter, map] : surface.material.maps) {
    if (!usedMaps_.contains(parameter) || !lobes_.has(parameter->lobe)) continue;
    const bool isDecoded = surface.shading->isLinear && parameter->map.type == MapType::Color;
    const Lookup wanted{&map, isDecoded ? Filtering::InLinearLight : Filtering::AsStored};
    const bool isAlpha = parameter->map.type == MapType::Number && map.channel == 3;
    const auto isSame = [&](const Lookup& other) {
      const Texture& a = *wanted.texture;
      const Texture& b = *other.texture;
      return a.image == b.image && a.sampler == b.sampler && a.uvTransform == b.uvTransform &&
             a.uvSet == b.uvSet && (isAlpha || wanted.filtering == other.filtering);
    };
    const auto lookup =
        static_cast<size_t>(std::find_if(lookups.begin(), lookups.end(), isSame) - lookups.begin());
    if (lookup == lookups.size()) lookups.push_back(wanted);
    layout.sources[parameter] = {lookup, parameter->map.type == MapType::Number ? map.channel : 0};
    if (map.uvSet == 1 && !mesh.secondUvs.empty()) layout.secondUvs |= 1U << lookup;
    if (map.uvTransform != mat3(1)) layout.transformed |= 1U << lookup;
  }
  return layout;
}

std::string MaterialLayout::valueDefines() const {
  std::string fields;
  std::vector<std::string> numbers;
  std::vector<std::string> values;
  size_t count = 0;
  for (const Parameter parameter : values_) {
    numbers.clear();
    if (!lobes_.has(parameter->lobe)) numbers = {fmt::format("{:e}", parameter->byDefault)};
    for (int i = 0; i < widthOf(parameter) && lobes_.has(parameter->lobe); ++i, ++count) {
      numbers.push_back(count < attributeNumbers ? fmt::format("numbers[{}][{}]", count / 4, count % 4)
                                                 : fmt::format("moreNumbers[{}]", count - attributeNumbers));
    }
    const char* type = parameter->type == ParameterType::Color ? "vec3" : "float";
    fields += fmt::format("{} {}; ", type, parameter->name);
    values.push_back(fmt::format("{}({})", type, joined(numbers, ", ")));
  }
  return define("MATERIAL_FIELDS", fields) + define("MATERIAL_VALUES", joined(values, ", ")) +
         define("MORE_NUMBER_COUNT", std::max(count, attributeNumbers + 1) - attributeNumbers);
}

std::string MaterialLayout::defines(const MapLayout& maps) const {
  std::string fields;
  std::vector<std::string> values;
  for (const Parameter parameter : texels_) {
    fields += fmt::format("{} {}; ", texelTypeOf(parameter), parameter->name);
    values.push_back(texelValueOf(parameter, maps));
  }
  size_t count = 0;
  for (const auto& entry : maps.sources) count = std::max(count, entry.second.lookup + 1);
  std::string lookups;
  for (size_t i = 0; i < count; ++i)
    lookups += fmt::format("vec4 lookup{0} = lookUp(maps[{0}], coordinatesOf({0}, p)); ", i);
  std::string switches = define("TRANSMITS", lobes_.transmit());
  for (size_t i = 0; i < lobeNames.size(); ++i)
    switches += define(fmt::format("HAS_{}", lobeNames[i]), lobes_.has(static_cast<Lobe>(i)));
  for (const Parameter parameter : Parameter::all()) {
    if (parameter->map.type == MapType::Direction)
      switches += define(fmt::format("LOOKUP_OF_{}", parameter->name), maps.lookupOf(parameter));
  }

  return valueDefines() + define("TEXEL_FIELDS", fields) + define("TEXEL_VALUES", joined(values, ", ")) +
         define("MAP_COUNT", std::max<size_t>(count, 1)) + define("MAP_LOOKUPS", lookups) +
         define("SECOND_UV_MAPS", maps.secondUvs) + define("TRANSFORMED_MAPS", maps.transformed) +
         define("TANGENT_LOOKUP", maps.tangentLookup()) + switches;
}

void MaterialLayout::setValues(const gl::Program& program, const MaterialValues& values) const {
  std::array<float, attributeNumbers + 3 * parameterCount> numbers{};
  size_t count = 0;
  for (const Parameter parameter : values_) {
    if (!lobes_.has(parameter->lobe)) continue;
    for (int i = 0; i < widthOf(parameter); ++i) numbers[count++] = values[parameter.index()][i];
  }
  for (size_t i = 0; i < attributeNumbers / 4; ++i)
    glVertexAttrib4fv(attributeLocation + static_cast<GLuint>(i), &numbers[i * 4]);
  if (count > attributeNumbers)
    program.set("moreNumbers",
                std::span<const float>(numbers).subspan(attributeNumbers, count - attributeNumbers));
}

}  // namespace headlight
