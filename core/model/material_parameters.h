#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "core/base/range.h"

namespace headlight {

/// A Color is kept as sRGB, and is decoded for a shading model that works in linear light.
enum class ParameterType { Number, Color };

/// What a map's texels are: sRGB with alpha, one number, or a direction.
enum class MapType { None, Color, Number, Direction };

/// A number or a colour of a material, and the map that multiplies it. The scene keys, the glTF reader, the
/// manual and the shaders' structs all follow from these rows.
struct MaterialParameter {
  struct SceneKey {
    /// Empty if a scene cannot set it.
    std::string_view name;
    std::string_view meaning;
    /// For a default that depends on something else.
    std::string_view defaultInWords;
    /// The flag that sets it for a bare model, and that flag's help.
    std::string_view flag;
    std::string_view flagHelp;
  };
  struct Map {
    MapType type = MapType::None;
    SceneKey key;
    std::string_view gltfPath;
    /// For a Number, unless the file says otherwise.
    int channel = 0;
  };

  /// A shader reads it as p.material.NAME, and its map as p.texel.NAME.
  std::string_view name;
  ParameterType type = ParameterType::Number;
  float byDefault = 0;
  Range range;
  SceneKey key;
  /// From the glTF material, with slashes between the steps.
  std::string_view gltfPath;
  /// Where glTF has another default.
  std::optional<float> gltfDefault;
  Map map;
};

// Those that most pixels read come first: see surface/material.glsl.
inline constexpr auto materialParameters = std::to_array<MaterialParameter>({
    {.name = "diffuse",
     .type = ParameterType::Color,
     .byDefault = 0.8F,
     .key = {"diffuse", "The surface's colour.", "0.8; 1 with a texture or vertex colours", "--color",
             "The model's colour"},
     .gltfPath = "pbrMetallicRoughness/baseColorFactor",
     .gltfDefault = 1,
     .map = {MapType::Color,
             {"texture", "An image of the surface's colour, with v = 0 at its bottom. Its alpha is opacity.",
              "", "--texture", "An image to lay on the model"},
             "pbrMetallicRoughness/baseColorTexture"}},
    {.name = "ambient",
     .type = ParameterType::Color,
     .key = {"ambient", "Its colour in ambient light.", "as `diffuse`"}},
    {.name = "specular",
     .type = ParameterType::Color,
     .byDefault = 0.2F,
     .key = {"specular", "The colour of highlights."},
     .map = {MapType::Color}},
    {.name = "shininess",
     .byDefault = 32,
     .range = Range::notNegative(),
     .key = {"shininess", "The exponent of highlights; 0 means none."}},
    {.name = "emissive",
     .type = ParameterType::Color,
     .key = {"emissive", "The light that the surface gives off."},
     .gltfPath = "emissiveFactor",
     .map = {MapType::Color, {}, "emissiveTexture"}},
    {.name = "emissiveStrength",
     .byDefault = 1,
     .gltfPath = "extensions/KHR_materials_emissive_strength/emissiveStrength"},
    {.name = "opacity",
     .byDefault = 1,
     .range = Range::unit(),
     .key = {"opacity", "How much it hides of what is behind it."},
     .gltfPath = "pbrMetallicRoughness/baseColorFactor/3",
     .map = {MapType::Number}},
    {.name = "metallic",
     .range = Range::unit(),
     .key = {"metallic", "For pbr, how far it is a metal.",
             "0; 1 for a black surface with a bright highlight"},
     .gltfPath = "pbrMetallicRoughness/metallicFactor",
     .gltfDefault = 1,
     .map = {MapType::Number, {}, "pbrMetallicRoughness/metallicRoughnessTexture", 2}},
    {.name = "roughness",
     .byDefault = 1,
     .range = Range::unit(),
     .key = {"roughness", "For pbr, how blurred its reflections are.", "(2 / (`shininess` + 2))^(1/4)"},
     .gltfPath = "pbrMetallicRoughness/roughnessFactor",
     .gltfDefault = 1,
     .map = {MapType::Number, {}, "pbrMetallicRoughness/metallicRoughnessTexture", 1}},
    {.name = "textureMix",
     .byDefault = 0.75F,
     .range = Range::unit(),
     .key = {"texture_mix", "The texture's share in `mix` mode."}},
    // The numbers of these two say how strongly their maps act.
    {.name = "occlusion",
     .byDefault = 1,
     .gltfPath = "occlusionTexture/strength",
     .map = {MapType::Number, {}, "occlusionTexture"}},
    {.name = "normal",
     .byDefault = 1,
     .gltfPath = "normalTexture/scale",
     .map = {MapType::Direction,
             {"normal_map", "An image of tangent-space normals, with green up."},
             "normalTexture"}},
    {.name = "alphaCutoff", .byDefault = 0.5F, .gltfPath = "alphaCutoff"},
});

constexpr size_t parameterCount = materialParameters.size();

/// A row of that table. It is written as the row's name, which the compiler checks.
class Parameter {
 public:
  consteval Parameter(const char* name) {  // NOLINT(google-explicit-constructor)
    while (materialParameters.at(index_).name != name) ++index_;
  }

  static constexpr std::array<Parameter, parameterCount> all() {
    std::array<Parameter, parameterCount> rows{};
    for (size_t i = 0; i < parameterCount; ++i) rows[i].index_ = i;
    return rows;
  }

  constexpr Parameter() = default;
  constexpr size_t index() const { return index_; }
  constexpr const MaterialParameter* operator->() const { return &materialParameters[index_]; }
  constexpr bool operator==(const Parameter&) const = default;
  constexpr bool operator<(const Parameter& other) const { return index_ < other.index_; }

 private:
  size_t index_ = 0;
};

}  // namespace headlight
