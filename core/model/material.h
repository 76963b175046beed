#pragma once

#include <array>
#include <map>
#include <memory>
#include <optional>

#include "core/image/texture/texture_image.h"
#include "core/mesh/mesh.h"
#include "core/model/material_parameters.h"

namespace headlight {

/// With Border, all outside the image is clear black.
enum class Wrap { Repeat, Clamp, Mirror, Border };

/// Brings a texel's index into a row of this size.
inline int wrapped(int index, int size, Wrap wrap) {
  if (index >= 0 && index < size) return index;
  if (wrap == Wrap::Clamp || wrap == Wrap::Border) return std::clamp(index, 0, size - 1);
  const int period = wrap == Wrap::Mirror ? 2 * size : size;
  const int rest = (index % period + period) % period;
  return rest < size ? rest : period - 1 - rest;
}

struct Sampler {
  Wrap wrapU = Wrap::Repeat;
  Wrap wrapV = Wrap::Repeat;
  bool nearestWhenEnlarged = false;
  bool nearestWhenReduced = false;
  bool mipmaps = true;

  void makeNearest(bool isNearest = true) {
    nearestWhenEnlarged = nearestWhenReduced = isNearest;
    mipmaps = !isNearest;
  }
  bool isInBorder(const vec2& uv) const {
    return (wrapU == Wrap::Border && (uv.x < 0 || uv.x > 1)) ||
           (wrapV == Wrap::Border && (uv.y < 0 || uv.y > 1));
  }

  auto operator<=>(const Sampler&) const = default;  // NOLINT: clang-tidy 14 trips over generated code.
};

/// An image and the way it is laid on a surface. v = 0 is the image's bottom.
struct Texture {
  std::shared_ptr<const TextureImage> image;
  Sampler sampler;
  mat3 uvTransform{1};
  int uvSet = 0;
  /// The channel that holds the value, if the map has only one.
  int channel = 0;
  /// If the image could not be read, or is only a part of the map, the warning that said so.
  std::string loss;

  explicit operator bool() const { return image != nullptr; }
  bool isNamed() const { return image != nullptr || !loss.empty(); }
  bool operator==(const Texture&) const = default;
};

enum class TextureMode { Modulate, ModulateAll, Mix };

/// Blend: alpha is coverage, and a surface with none below 1 is opaque. Mask: all or nothing at alphaCutoff.
enum class AlphaMode { Blend, Mask, Opaque };

class Lobes {
 public:
  bool has(Lobe lobe) const { return (bits_ >> static_cast<int>(lobe) & 1) != 0; }
  void add(Lobe lobe) { bits_ |= 1U << static_cast<int>(lobe); }
  /// Whether light from behind gets through.
  bool transmit() const { return has(Lobe::Transmission) || has(Lobe::DiffuseTransmission); }

  bool operator<(const Lobes& other) const { return bits_ < other.bits_; }
  bool operator==(const Lobes&) const = default;

 private:
  /// Core is always there.
  unsigned bits_ = 1;
};

/// Values and maps for the rows of materialParameters, and the switches that pick how they are drawn.
class Material {
 public:
  AlphaMode alphaMode = AlphaMode::Blend;
  TextureMode textureMode = TextureMode::Modulate;
  bool frontOnly = false;
  bool unlit = false;
  bool takesVertexColors = true;
  /// The colour where there is no `diffuse`, texture or vertex colour.
  vec3 defaultColor{Parameter("diffuse")->byDefault};
  /// Each of these maps has an image.
  std::map<Parameter, Texture> maps;
  /// The warning for each map that could not be read. It is a loss only if that map would have been drawn.
  std::map<Parameter, std::string> lostMaps;
  /// The sampler for an image that a scene adds.
  Sampler sampler;

  /// Whether it was given, and is not just the default.
  bool has(Parameter parameter) const { return values_[parameter.index()].has_value(); }
  vec3 color(Parameter parameter) const {
    return values_[parameter.index()].value_or(vec3(parameter->byDefault));
  }
  float number(Parameter parameter) const { return color(parameter).x; }
  void set(Parameter parameter, const std::optional<vec3>& color) { values_[parameter.index()] = color; }
  void set(Parameter parameter, double number) { set(parameter, vec3(static_cast<float>(number))); }

  /// A texture with no image stands for a map that the material lacks.
  const Texture& map(Parameter parameter) const;
  /// A map that is no colour takes its image's asNumbers(), if there is one.
  void setMap(Parameter parameter, const Texture& texture);
  void removeMap(Parameter parameter) {
    maps.erase(parameter);
    lostMaps.erase(parameter);
  }
  /// An emissive map says where the surface glows, so the glow goes with it.
  void removeMaps();

  /// Whether it has a value or a map that only pbr reads.
  bool hasPbrValues() const;
  Lobes lobes() const;
  bool hasHighlight() const { return number("shininess") > 0 && color("specular") != vec3(0); }
  /// With no colour of its own, a material leaves a texture or vertex colours as they are.
  vec3 diffuseOf(bool hasVertexColors) const {
    if (has("diffuse")) return color("diffuse");
    return hasVertexColors || map("diffuse") ? vec3(1) : defaultColor;
  }
  bool hasVertexColorsOn(const Mesh& mesh) const { return takesVertexColors && !mesh.colors.empty(); }

  bool operator==(const Material&) const = default;

 private:
  std::array<std::optional<vec3>, parameterCount> values_;
};

/// Whether some of a surface may have an alpha below 1, or below its cutoff.
bool hasAlpha(const Material& material, const Mesh& mesh);

struct MetallicRoughness {
  vec3 base;
  float metallic;
  float roughness;
};

/// A material's pbr values. Those that it lacks follow from its classic ones.
MetallicRoughness metallicRoughnessOf(const Material& material, const vec3& diffuse);

}  // namespace headlight
