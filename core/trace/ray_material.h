#pragma once

#include <map>

#include "core/scene/material_values.h"

namespace headlight {

/// The shares of a ray that the lobes of a PbrMaterial take, in linear light.
struct Scattering {
  /// The share that goes straight on, through alpha or glass.
  vec3 passing{0};
  vec3 diffuse{0};
  /// The specular reflectance head-on, and at a grazing angle.
  vec3 f0{0};
  float f90 = 0;
  float roughness = 1;
  vec3 emission{0};

  vec3 specular(float cosine) const;
};

/// A mirror shows a texture's detail. Diffuse light needs only its rough colours, and any alpha.
enum class TextureDetail { Coarse, Fine };

/// Smaller copies of textures, for rays to look up. Each is made once.
class RayTextures {
 public:
  struct Copy {
    Image fine;
    /// The coarse copy holds linear values, and is small enough to stay in the processor's cache.
    ivec2 coarseSize;
    std::vector<vec4> coarse;
  };

  const Copy* copyOf(const std::shared_ptr<const TextureImage>& image, bool isColor);

 private:
  std::map<std::pair<std::shared_ptr<const TextureImage>, bool>, Copy> copies_;
};

/// A Surface that rays can look up. It has the shaders' values, and gathers them with the same code.
class RayMaterial {
 public:
  /// The textures must outlive the material. With `scatters` false, only Scattering::passing is right.
  RayMaterial(const Surface& surface, const Mesh& mesh, bool scatters, RayTextures& textures);

  bool operator==(const RayMaterial&) const = default;

  bool letsLightPass() const { return alphaMode_ != AlphaMode::Opaque || number("transmission") > 0; }
  /// What solid glass absorbs for each world unit inside it.
  const vec3& absorption() const { return absorption_; }
  /// `uvs` has both sets, and the vertex colour is sRGB. The cosine is that of the ray.
  Scattering at(const vec4& uvs, const vec4& vertexColor, float cosine, TextureDetail detail) const;

 private:
  friend struct RayPoint;

  struct Map {
    const RayTextures::Copy* copy = nullptr;
    Sampler sampler;
    mat3 uvTransform{1};
    int uvSet = 0;
    int channel = 0;
    bool isColor = false;

    bool operator==(const Map&) const = default;
    /// A map with no image is white.
    vec4 texel(const vec4& uvs, TextureDetail detail) const {
      return copy == nullptr ? vec4(1) : lookUp(uvs, detail);
    }
    vec4 lookUp(const vec4& uvs, TextureDetail detail) const;
  };

  /// Rays look up only these maps, since bounced light is too blurred to show the others.
  static constexpr std::array<Parameter, 6> mapped = {"diffuse",  "emissive",  "opacity",
                                                      "metallic", "roughness", "transmission"};

  float number(Parameter parameter) const { return values_[parameter.index()].x; }

  AlphaMode alphaMode_;
  bool isLit_, hasColors_;
  MaterialValues values_;
  vec3 absorption_{0};
  std::array<Map, mapped.size()> maps_;
};

}  // namespace headlight
