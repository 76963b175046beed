#pragma once

#include <array>
#include <string>
#include <string_view>

namespace headlight {

/// A way to light a surface. The keys, the flag and the shader programs follow from these rows.
struct ShadingModel {
  /// Where light is evaluated. For a rate other than PerPixel, the file defines reflectionAt() too.
  enum class Rate { PerPixel, PerVertex, PerFace };

  std::string_view name;
  /// The file is in shaders/, and defines `vec3 shade(SurfacePoint p)`.
  std::string_view file;
  Rate rate = Rate::PerPixel;
  /// Each triangle has its own normal.
  bool isFaceted = false;
  /// The model filters, mixes and blends in linear light. The others work on colours as written.
  bool isLinear = false;
  bool isLit = true;
  /// In a scene with no lights, `unlit` takes this model's place.
  bool needsLights = true;
  bool hasAmbientTerm = true;
  bool hasSpecularTerm = true;

  /// A physical model is lit by the environment, has a material's lobes, and is tone-mapped.
  bool isPhysical() const { return isLinear && isLit; }
};

inline constexpr auto shadingModels = std::to_array<ShadingModel>({
    {.name = "unlit",
     .file = "models/unlit.glsl",
     .isLit = false,
     .hasAmbientTerm = false,
     .hasSpecularTerm = false},
    {.name = "constant",
     .file = "models/gouraud.glsl",
     .rate = ShadingModel::Rate::PerFace,
     .isFaceted = true},
    {.name = "flat", .file = "models/phong.glsl", .isFaceted = true},
    {.name = "gouraud", .file = "models/gouraud.glsl", .rate = ShadingModel::Rate::PerVertex},
    {.name = "phong", .file = "models/phong.glsl"},
    {.name = "toon", .file = "models/toon.glsl", .hasAmbientTerm = false, .hasSpecularTerm = false},
    {.name = "pbr", .file = "models/pbr.glsl", .isLinear = true, .needsLights = false},
});

/// A material with KHR_materials_unlit is drawn with this model.
inline constexpr ShadingModel gltfUnlitModel{.name = "unlit",
                                             .file = "models/gltf_unlit.glsl",
                                             .isLinear = true,
                                             .isLit = false,
                                             .needsLights = false,
                                             .hasAmbientTerm = false,
                                             .hasSpecularTerm = false};

/// A shading model from a user's file. docs/shaders.md has what it may use.
struct UserShader {
  std::string file;
  std::string source;
  bool readsTime = false;
  bool discards = false;
};

/// This model calls the shade() of a UserShader.
inline constexpr ShadingModel userShadingModel{
    .name = "shader", .file = "models/user.glsl", .needsLights = false, .hasSpecularTerm = false};

consteval const ShadingModel* shadingModel(std::string_view name) {
  size_t index = 0;
  while (shadingModels.at(index).name != name) ++index;
  return &shadingModels[index];
}

}  // namespace headlight
