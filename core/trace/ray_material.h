#pragma once

#include <map>

#include "core/scene/frame.h"

namespace headlight {

/// What a point of a surface does to a ray, in linear light. It is pbr without the finer lobes.
struct Scattering {
  /// The share that goes straight on, through alpha or glass.
  vec3 passing{0};
  vec3 diffuse{0};
  /// Head-on, and at a grazing angle.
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
    /// Small enough to stay in the processor's cache, as linear values.
    ivec2 coarseSize;
    std::vector<vec4> coarse;
  };

  const Copy* copyOf(const std::shared_ptr<const TextureImage>& image, bool isColor);

 private:
  std::map<std::pair<std::shared_ptr<const TextureImage>, bool>, Copy> copies_;
};

/// A Surface, with only what a ray needs of it.
class RayMaterial {
 public:
  /// The textures must outlive it. With `scatters` false, it knows only what passes.
  RayMaterial(const Surface& surface, const Mesh& mesh, bool scatters, RayTextures& textures);

  bool operator==(const RayMaterial&) const = default;

  bool letsLightPass() const { return alphaMode_ != AlphaMode::Opaque || transmission_ > 0; }
  /// Of solid glass, for each world unit inside it.
  const vec3& absorption() const { return absorption_; }
  /// `uvs` has both sets, and the vertex colour is sRGB. The cosine is that of the ray.
  Scattering at(const vec4& uvs, const vec4& vertexColor, float cosine, TextureDetail detail) const;

 private:
  struct Map {
    const RayTextures::Copy* copy = nullptr;
    Sampler sampler;
    mat3 uvTransform{1};
    int uvSet = 0;
    int channel = 0;
    bool isColor = false;

    bool operator==(const Map&) const = default;
    /// White if there is no image.
    vec4 texel(const vec4& uvs, TextureDetail detail) const {
      return copy == nullptr ? vec4(1) : lookUp(uvs, detail);
    }
    float number(const vec4& uvs, TextureDetail detail) const { return texel(uvs, detail)[channel]; }
    vec4 lookUp(const vec4& uvs, TextureDetail detail) const;
  };

  vec3 base_, emission_, dielectricF0_;
  vec3 absorption_{0};
  float opacity_, cutoff_, metallic_, roughness_, transmission_, specularFactor_;
  AlphaMode alphaMode_;
  bool isLit_, hasColors_;
  Map baseMap_, emissionMap_, opacityMap_, metallicMap_, roughnessMap_, transmissionMap_;
};

}  // namespace headlight
