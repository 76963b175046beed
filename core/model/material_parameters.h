#pragma once

#include <array>
#include <numbers>
#include <optional>
#include <string_view>

#include "core/base/range.h"

namespace headlight {

/// A Color is kept as sRGB, and is decoded for a shading model that works in linear light.
enum class ParameterType { Number, Color };

/// What a map's texels are: sRGB with alpha, one number, or a direction.
enum class MapType { None, Color, Number, Direction };

/// The parts of pbr that a material may lack, and that its program then leaves out.
enum class Lobe {
  Core,
  Specular,
  Clearcoat,
  Sheen,
  Transmission,
  Volume,
  Dispersion,
  Iridescence,
  Anisotropy,
  DiffuseTransmission
};

/// A shader asks for one as HAS_NAME.
inline constexpr auto lobeNames =
    std::to_array<std::string_view>({"CORE", "SPECULAR", "CLEARCOAT", "SHEEN", "TRANSMISSION", "VOLUME",
                                     "DISPERSION", "IRIDESCENCE", "ANISOTROPY", "DIFFUSE_TRANSMISSION"});

/// A number or a colour of a material, and the map that multiplies it. The scene keys, the glTF reader, the
/// manual and the shaders' structs all follow from these rows.
struct MaterialParameter {
  struct SceneKey {
    /// The name is empty if a scene cannot set the value.
    std::string_view name;
    std::string_view meaning;
    /// Describes a default that depends on something else.
    std::string_view defaultInWords;
    /// The flag that sets it for a bare model, and that flag's help.
    std::string_view flag;
    std::string_view flagHelp;
  };
  struct Map {
    MapType type = MapType::None;
    SceneKey key;
    std::string_view gltfPath;
    /// The channel that a Number is read from, unless the file says otherwise.
    int channel = 0;
  };

  /// A shader reads it as p.material.NAME, and its map as p.texel.NAME.
  std::string_view name;
  ParameterType type = ParameterType::Number;
  float byDefault = 0;
  Range range;
  SceneKey key;
  /// The path from the glTF material to the value, with slashes between the steps.
  std::string_view gltfPath;
  /// glTF's default, where that differs from Headlight's.
  std::optional<float> gltfDefault;
  /// Takes glTF's unit to the scene's.
  double gltfScale = 1;
  Map map;
  Lobe lobe = Lobe::Core;
  /// A material has the lobe if one of its switches is not at its default.
  bool isSwitch = false;
};

// The rows that most pixels read come first: see surface/material.glsl.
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

    {.name = "ior",
     .byDefault = 1.5F,
     .range = {0, 1000, "from 0 to 1000"},
     .key = {"ior", "The index of refraction, which also sets how much a dielectric reflects."},
     .gltfPath = "extensions/KHR_materials_ior/ior",
     .lobe = Lobe::Specular,
     .isSwitch = true},
    {.name = "specularFactor",
     .byDefault = 1,
     .range = Range::unit(),
     .key = {"specular_factor", "Scales a dielectric's reflection."},
     .gltfPath = "extensions/KHR_materials_specular/specularFactor",
     .map = {MapType::Number,
             {"specular_factor_map", "An image whose alpha multiplies `specular_factor`."},
             "extensions/KHR_materials_specular/specularTexture",
             3},
     .lobe = Lobe::Specular,
     .isSwitch = true},
    {.name = "specularColor",
     .type = ParameterType::Color,
     .byDefault = 1,
     .key = {"specular_color", "Tints a dielectric's reflection, seen head-on."},
     .gltfPath = "extensions/KHR_materials_specular/specularColorFactor",
     .map = {MapType::Color,
             {"specular_color_map", "An image that multiplies `specular_color`."},
             "extensions/KHR_materials_specular/specularColorTexture"},
     .lobe = Lobe::Specular,
     .isSwitch = true},
    {.name = "clearcoat",
     .range = Range::unit(),
     .key = {"clearcoat", "The strength of a layer of varnish."},
     .gltfPath = "extensions/KHR_materials_clearcoat/clearcoatFactor",
     .map = {MapType::Number,
             {"clearcoat_map", "An image whose red multiplies `clearcoat`."},
             "extensions/KHR_materials_clearcoat/clearcoatTexture"},
     .lobe = Lobe::Clearcoat,
     .isSwitch = true},
    {.name = "clearcoatRoughness",
     .range = Range::unit(),
     .key = {"clearcoat_roughness", "The varnish's roughness."},
     .gltfPath = "extensions/KHR_materials_clearcoat/clearcoatRoughnessFactor",
     .map = {MapType::Number,
             {"clearcoat_roughness_map", "An image whose green multiplies `clearcoat_roughness`."},
             "extensions/KHR_materials_clearcoat/clearcoatRoughnessTexture",
             1},
     .lobe = Lobe::Clearcoat},
    {.name = "clearcoatNormal",
     .byDefault = 1,
     .gltfPath = "extensions/KHR_materials_clearcoat/clearcoatNormalTexture/scale",
     .map = {MapType::Direction,
             {"clearcoat_normal_map", "The varnish's own `normal_map`."},
             "extensions/KHR_materials_clearcoat/clearcoatNormalTexture"},
     .lobe = Lobe::Clearcoat},
    {.name = "sheenColor",
     .type = ParameterType::Color,
     .key = {"sheen_color", "The colour of the glow that cloth has at a slant."},
     .gltfPath = "extensions/KHR_materials_sheen/sheenColorFactor",
     .map = {MapType::Color,
             {"sheen_color_map", "An image that multiplies `sheen_color`."},
             "extensions/KHR_materials_sheen/sheenColorTexture"},
     .lobe = Lobe::Sheen,
     .isSwitch = true},
    {.name = "sheenRoughness",
     .range = Range::unit(),
     .key = {"sheen_roughness", "How far the sheen spreads in from the rim."},
     .gltfPath = "extensions/KHR_materials_sheen/sheenRoughnessFactor",
     .map = {MapType::Number,
             {"sheen_roughness_map", "An image whose alpha multiplies `sheen_roughness`."},
             "extensions/KHR_materials_sheen/sheenRoughnessTexture",
             3},
     .lobe = Lobe::Sheen},
    {.name = "transmission",
     .range = Range::unit(),
     .key = {"transmission", "How far it is glass, which `diffuse` tints and `roughness` frosts."},
     .gltfPath = "extensions/KHR_materials_transmission/transmissionFactor",
     .map = {MapType::Number,
             {"transmission_map", "An image whose red multiplies `transmission`."},
             "extensions/KHR_materials_transmission/transmissionTexture"},
     .lobe = Lobe::Transmission,
     .isSwitch = true},
    {.name = "thickness",
     .range = Range::notNegative(),
     .key = {"thickness",
             "How far light travels inside, in the mesh's own units. A thin wall, of 0, does not refract."},
     .gltfPath = "extensions/KHR_materials_volume/thicknessFactor",
     .map = {MapType::Number,
             {"thickness_map", "An image whose green multiplies `thickness`."},
             "extensions/KHR_materials_volume/thicknessTexture",
             1},
     .lobe = Lobe::Volume,
     .isSwitch = true},
    {.name = "attenuationColor",
     .type = ParameterType::Color,
     .byDefault = 1,
     .key = {"attenuation_color", "What white light turns into over `attenuation_distance`."},
     .gltfPath = "extensions/KHR_materials_volume/attenuationColor",
     .lobe = Lobe::Volume},
    {.name = "attenuationDistance",
     .byDefault = 1e30F,
     .range = Range::positive(),
     .key = {"attenuation_distance",
             "The distance over which white light turns into `attenuation_color`, in world units.",
             "endless"},
     .gltfPath = "extensions/KHR_materials_volume/attenuationDistance",
     .lobe = Lobe::Volume},
    {.name = "dispersion",
     .range = Range::notNegative(),
     .key = {"dispersion", "How far refraction splits colours: 20 over the Abbe number."},
     .gltfPath = "extensions/KHR_materials_dispersion/dispersion",
     .lobe = Lobe::Dispersion,
     .isSwitch = true},
    {.name = "iridescence",
     .range = Range::unit(),
     .key = {"iridescence", "The strength of a thin film's colours."},
     .gltfPath = "extensions/KHR_materials_iridescence/iridescenceFactor",
     .map = {MapType::Number,
             {"iridescence_map", "An image whose red multiplies `iridescence`."},
             "extensions/KHR_materials_iridescence/iridescenceTexture"},
     .lobe = Lobe::Iridescence,
     .isSwitch = true},
    {.name = "iridescenceIor",
     .byDefault = 1.3F,
     .range = {1, 1000, "from 1 to 1000"},
     .key = {"iridescence_ior", "The film's index of refraction."},
     .gltfPath = "extensions/KHR_materials_iridescence/iridescenceIor",
     .lobe = Lobe::Iridescence},
    {.name = "iridescenceThickness",
     .byDefault = 400,
     .range = Range::notNegative(),
     .key = {"iridescence_thickness", "The film's thickness in nanometres."},
     .gltfPath = "extensions/KHR_materials_iridescence/iridescenceThicknessMaximum",
     .map = {MapType::Number,
             {"iridescence_thickness_map",
              "An image whose green runs from `iridescence_thickness_min` to `iridescence_thickness`."},
             "extensions/KHR_materials_iridescence/iridescenceThicknessTexture",
             1},
     .lobe = Lobe::Iridescence},
    {.name = "iridescenceThicknessMin",
     .byDefault = 100,
     .range = Range::notNegative(),
     .key = {"iridescence_thickness_min", "The film's thickness where its map is 0."},
     .gltfPath = "extensions/KHR_materials_iridescence/iridescenceThicknessMinimum",
     .lobe = Lobe::Iridescence},
    {.name = "anisotropy",
     .range = Range::unit(),
     .key = {"anisotropy", "How far reflections are stretched, as by brushed metal."},
     .gltfPath = "extensions/KHR_materials_anisotropy/anisotropyStrength",
     .map = {MapType::Direction,
             {"anisotropy_map",
              "An image whose red and green are the direction of the stretch, and whose blue multiplies "
              "`anisotropy`."},
             "extensions/KHR_materials_anisotropy/anisotropyTexture"},
     .lobe = Lobe::Anisotropy,
     .isSwitch = true},
    {.name = "anisotropyRotation",
     .key = {"anisotropy_rotation", "The direction of the stretch, from u towards v."},
     .gltfPath = "extensions/KHR_materials_anisotropy/anisotropyRotation",
     .gltfScale = 180 / std::numbers::pi,
     .lobe = Lobe::Anisotropy},
    {.name = "diffuseTransmission",
     .range = Range::unit(),
     .key = {"diffuse_transmission", "The share of diffuse light that comes out at the back, as in a leaf."},
     .gltfPath = "extensions/KHR_materials_diffuse_transmission/diffuseTransmissionFactor",
     .map = {MapType::Number,
             {"diffuse_transmission_map", "An image whose alpha multiplies `diffuse_transmission`."},
             "extensions/KHR_materials_diffuse_transmission/diffuseTransmissionTexture",
             3},
     .lobe = Lobe::DiffuseTransmission,
     .isSwitch = true},
    {.name = "diffuseTransmissionColor",
     .type = ParameterType::Color,
     .byDefault = 1,
     .key = {"diffuse_transmission_color",
             "The colour of the light that `diffuse_transmission` lets through."},
     .gltfPath = "extensions/KHR_materials_diffuse_transmission/diffuseTransmissionColorFactor",
     .map = {MapType::Color,
             {"diffuse_transmission_color_map", "An image that multiplies `diffuse_transmission_color`."},
             "extensions/KHR_materials_diffuse_transmission/diffuseTransmissionColorTexture"},
     .lobe = Lobe::DiffuseTransmission},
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
