#pragma once

#include <array>
#include <memory>
#include <optional>

#include "core/image/texture_image.h"

namespace headlight {

enum class Wrap { Repeat, Clamp, Mirror };

struct Sampler {
  Wrap wrapU = Wrap::Repeat;
  Wrap wrapV = Wrap::Repeat;
  bool nearestWhenEnlarged = false;
  bool nearestWhenReduced = false;
  bool mipmaps = true;

  auto operator<=>(const Sampler&) const = default;  // NOLINT: clang-tidy 14 trips over generated code.
};

/// An image and the way it is laid on a surface. v = 0 is the image's bottom.
struct Texture {
  std::shared_ptr<const TextureImage> image;
  Sampler sampler;
  mat3 uvTransform{1};
  int uvSet = 0;
  /// For a map of one value: the channel that holds it.
  int channel = 0;

  explicit operator bool() const { return image != nullptr; }
};

/// What a texture stands for. Each but Normal multiplies the material's value of the same name.
enum class Map { Color, Normal, Specular, Emissive, Opacity, Metallic, Roughness, Occlusion };
constexpr size_t mapCount = 8;

enum class TextureMode { Modulate, ModulateAll, Mix };

/// Blend: alpha is coverage, and a surface with none below 1 is opaque. Mask: all or nothing at alphaCutoff.
enum class AlphaMode { Blend, Mask, Opaque };

/// Colours are sRGB values, as scene files write them.
struct Material {
  /// Where empty, it depends on the surface: see diffuseOf.
  std::optional<vec3> diffuse;
  /// Where empty, it follows `diffuse`.
  std::optional<vec3> ambient;
  vec3 specular{0.2F};
  float shininess = 32;
  vec3 emissive{0};
  float opacity = 1;
  AlphaMode alphaMode = AlphaMode::Blend;
  float alphaCutoff = 0.5F;
  bool frontOnly = false;
  bool unlit = false;

  std::optional<float> metallic;
  std::optional<float> roughness;
  float emissiveStrength = 1;
  float occlusionStrength = 1;

  std::array<Texture, mapCount> maps;
  TextureMode textureMode = TextureMode::Modulate;
  float textureMix = 0.75F;
  float normalScale = 1;

  Texture& map(Map role) { return maps[static_cast<size_t>(role)]; }
  const Texture& map(Map role) const { return maps[static_cast<size_t>(role)]; }

  bool hasPbrValues() const { return metallic || roughness; }

  /// An emissive map says where the surface glows, so the glow goes with it.
  void removeMaps() {
    if (map(Map::Emissive)) emissive = vec3(0);
    maps = {};
  }

  /// With no colour of its own, a material leaves a texture or vertex colours as they are.
  vec3 diffuseOf(bool hasVertexColors) const {
    return diffuse.value_or(vec3(hasVertexColors || map(Map::Color) ? 1.0F : 0.8F));
  }
};

struct MetallicRoughness {
  vec3 base;
  float metallic;
  float roughness;
};

/// A material's pbr values. Those that it lacks follow from its classic ones.
MetallicRoughness metallicRoughnessOf(const Material& material, const vec3& diffuse);

}  // namespace headlight
