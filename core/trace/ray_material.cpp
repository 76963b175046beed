#include "core/trace/ray_material.h"

#include "core/bsdf/bsdf.h"
#include "core/image/color.h"
#include "core/image/texture/mipmaps.h"

namespace headlight {
namespace {

ivec2 floored(vec2 place) {
  const ivec2 whole(place);
  return whole - ivec2(glm::greaterThan(vec2(whole), place));
}

vec4 valueOf(Pixel pixel, bool isColor) {
  if (!isColor) return vec4(pixel) / 255.0F;
  static const std::array<float, 256> table = [] {
    std::array<float, 256> values{};
    for (size_t i = 0; i < values.size(); ++i) values[i] = srgbToLinear(vec3(static_cast<float>(i) / 255)).x;
    return values;
  }();
  return {table[pixel.r], table[pixel.g], table[pixel.b], static_cast<float>(pixel.a) / 255};
}

}  // namespace

/// The place where a ray meets a material, as bsdf/gather.glsl reads it.
struct RayPoint {
  const RayMaterial& material;
  vec4 uvs;
  TextureDetail detail;
  vec3 vertexColor;
  vec4 baseTexel;
  vec3 smoothNormal{0, 0, 1};

  template <size_t Row>
  auto value() const {
    if constexpr (materialParameters[Row].type == ParameterType::Color) {
      return material.values_[Row];
    } else {
      return material.values_[Row].x;
    }
  }

  template <size_t Row>
  auto texel() const {
    constexpr Parameter parameter = Parameter::all()[Row];
    constexpr size_t slot = std::ranges::find(RayMaterial::mapped, parameter) - RayMaterial::mapped.begin();
    using Texel = std::conditional_t<parameter->map.type == MapType::Number, float, vec4>;
    if constexpr (parameter == "diffuse") {
      return baseTexel;
    } else if constexpr (slot == RayMaterial::mapped.size()) {
      return Texel(1);
    } else {
      // What lets light through decides the shape of a shadow, so it is never looked up coarsely.
      constexpr bool makesHoles = parameter == "opacity" || parameter == "transmission";
      const RayMaterial::Map& map = material.maps_[slot];
      const vec4 found = map.texel(uvs, makesHoles ? TextureDetail::Fine : detail);
      if constexpr (std::is_same_v<Texel, float>) {
        return found[map.channel];
      } else {
        return found;
      }
    }
  }
};

namespace glsl {
using SurfacePoint = const RayPoint&;
#define MATERIAL(name) p.value<Parameter(#name).index()>()
#define TEXEL(name) p.texel<Parameter(#name).index()>()
#include "bsdf/gather.glsl"
}  // namespace glsl

vec3 Scattering::specular(float cosine) const {
  // A rough surface has few facets at a grazing angle.
  return glm::mix(f0, vec3(f90), glsl::schlickWeight(cosine) * (1 - roughness));
}

const RayTextures::Copy* RayTextures::copyOf(const std::shared_ptr<const TextureImage>& image, bool isColor) {
  if (!image) return nullptr;
  const auto [entry, isNew] = copies_.try_emplace({image, isColor});
  Copy& copy = entry->second;
  if (!isNew) return &copy;
  const int fine = firstLevelWithin(image->size(), isColor ? 1024 : 512);
  const int coarse = firstLevelWithin(image->size(), 64);
  copy.fine = Image(mipmapSize(image->size(), fine), true);
  copy.coarseSize = mipmapSize(image->size(), coarse);
  forEachMipmapBand(*image, isColor ? Filtering::InLinearLight : Filtering::AsStored,
                    [&](int level, int top, std::span<const Pixel> rows) {
                      if (level == fine) std::copy(rows.begin(), rows.end(), copy.fine.row(top));
                      if (level != coarse) return;
                      for (const Pixel pixel : rows) copy.coarse.push_back(valueOf(pixel, isColor));
                    });
  return &copy;
}

[[gnu::noinline]] vec4 RayMaterial::Map::lookUp(const vec4& uvs, TextureDetail detail) const {
  const vec2 uv = uvTransform * (uvSet == 0 ? vec3(uvs.x, uvs.y, 1) : vec3(uvs.z, uvs.w, 1));
  if (sampler.isInBorder(uv)) return vec4(0);
  const ivec2 size = detail == TextureDetail::Fine ? copy->fine.size() : copy->coarseSize;
  vec2 place = vec2(uv.x, 1 - uv.y) * vec2(size);
  if (!(std::abs(place.x) + std::abs(place.y) < 1e9F)) place = vec2(0);
  const auto inside = [&](ivec2 at) {
    return ivec2(wrapped(at.x, size.x, sampler.wrapU), wrapped(at.y, size.y, sampler.wrapV));
  };
  if (detail == TextureDetail::Coarse) {
    const ivec2 at = inside(floored(place));
    return copy->coarse.data()[at.y * size.x + at.x];
  }
  const ivec2 corner = floored(sampler.nearestWhenEnlarged ? place : place - 0.5F);
  const vec2 share = sampler.nearestWhenEnlarged ? vec2(0) : place - 0.5F - vec2(corner);
  const ivec2 low = inside(corner);
  const ivec2 high = inside(corner + 1);
  const auto along = [&](int y) {
    return glm::mix(valueOf(copy->fine.at(low.x, y), isColor), valueOf(copy->fine.at(high.x, y), isColor),
                    share.x);
  };
  return glm::mix(along(low.y), along(high.y), share.y);
}

RayMaterial::RayMaterial(const Surface& surface, const Mesh& mesh, bool scatters, RayTextures& textures)
    : alphaMode_(hasAlpha(surface.material, mesh) ? surface.material.alphaMode : AlphaMode::Opaque),
      isLit_(surface.shading->isLit),
      hasColors_(surface.material.hasVertexColorsOn(mesh)),
      values_(valuesOf(surface.material, hasColors_, true, Component::All)) {
  // Soft shadows follow only the base's lobes.
  for (const Parameter off : std::to_array<Parameter>({"iridescence", "diffuseTransmission"}))
    values_[off.index()] = vec3(0);
  if (!surface.isGlass()) values_[Parameter("transmission").index()] = vec3(0);
  if (surface.lobes.has(Lobe::Volume)) {
    const vec3 color = glm::clamp(values_[Parameter("attenuationColor").index()], 1e-30F, 1.0F);
    absorption_ = -glm::log(color) / std::max(number("attenuationDistance"), 1e-30F);
  }
  if (!scatters && !letsLightPass()) return;

  std::ranges::transform(mapped, maps_.begin(), [&](Parameter parameter) {
    const auto& [image, sampler, uvTransform, uvSet, channel, loss] = surface.material.map(parameter);
    const bool isColor = parameter->map.type == MapType::Color;
    return Map{textures.copyOf(image, isColor),    sampler, uvTransform,
               mesh.secondUvs.empty() ? 0 : uvSet, channel, isColor};
  });
}

// Inlining drops the work for the values that are not read here.
[[gnu::flatten]] Scattering RayMaterial::at(const vec4& uvs, const vec4& vertexColor, float cosine,
                                            TextureDetail detail) const {
  const RayPoint p{*this, uvs, detail, hasColors_ ? srgbToLinear(vertexColor) : vec3(1),
                   maps_[0].texel(uvs, alphaMode_ == AlphaMode::Opaque ? detail : TextureDetail::Fine)};
  float alpha = alphaMode_ == AlphaMode::Opaque
                    ? 1
                    : MATERIAL(opacity) * p.baseTexel.a * (hasColors_ ? vertexColor.a : 1) * TEXEL(opacity);
  if (alphaMode_ == AlphaMode::Mask) alpha = alpha >= MATERIAL(alphaCutoff) ? 1 : 0;
  const glsl::PbrMaterial pbr = glsl::gatherMaterial(p);
  if (!isLit_) return {.passing = vec3(1 - alpha), .emission = pbr.baseColor * alpha};

  const float entering = glsl::enteringShare(pbr, 1) * alpha;
  const float unreflected = 1 - pbr.dielectricF90 * glsl::schlickWeight(cosine);
  return {.passing = 1 - alpha + pbr.baseColor * (pbr.transmission * entering * unreflected),
          .diffuse = glsl::diffuseReflectance(pbr) * entering,
          .f0 = glm::mix(pbr.dielectricF0, pbr.baseColor, pbr.metallic) * alpha,
          .f90 = glm::mix(pbr.dielectricF90, 1.0F, pbr.metallic) * alpha,
          .roughness = pbr.roughness,
          .emission = pbr.emission * alpha};
}

#undef MATERIAL
#undef TEXEL

}  // namespace headlight
