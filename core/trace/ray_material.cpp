#include "core/trace/ray_material.h"

#include <glm/exponential.hpp>

#include "core/image/color.h"
#include "core/image/mipmaps.h"

namespace headlight {
namespace {

int wrapped(int index, int size, Wrap wrap) {
  if (index >= 0 && index < size) return index;
  if (wrap == Wrap::Clamp) return std::clamp(index, 0, size - 1);
  const int period = wrap == Wrap::Mirror ? 2 * size : size;
  const int rest = (index % period + period) % period;
  return rest < size ? rest : period - 1 - rest;
}

vec4 lightOf(Pixel pixel) {
  static const std::array<float, 256> table = [] {
    std::array<float, 256> values{};
    for (size_t i = 0; i < values.size(); ++i) values[i] = srgbToLinear(vec3(static_cast<float>(i) / 255)).x;
    return values;
  }();
  return {table[pixel.r], table[pixel.g], table[pixel.b], static_cast<float>(pixel.a) / 255};
}

}  // namespace

vec3 Scattering::specular(float cosine) const {
  // A rough surface has few facets at a grazing angle.
  const float slant = 1 - std::clamp(cosine, 0.0F, 1.0F);
  return glm::mix(f0, vec3(f90), slant * slant * slant * slant * slant * (1 - roughness));
}

const Image* RayTextures::copyOf(const std::shared_ptr<const TextureImage>& image, bool isColor) {
  if (!image) return nullptr;
  const auto [entry, isNew] = copies_.try_emplace({image, isColor});
  Image& copy = entry->second;
  if (!isNew) return &copy;
  const int mostSide = isColor ? 1024 : 512;
  int kept = 0;
  while (largest(image->size()) >> kept > mostSide) ++kept;
  copy = Image(mipmapSize(image->size(), kept), true);
  forEachMipmapBand(*image, isColor ? Filtering::InLinearLight : Filtering::AsStored,
                    [&](int level, int top, std::span<const Pixel> rows) {
                      if (level == kept) std::copy(rows.begin(), rows.end(), copy.row(top));
                    });
  return &copy;
}

vec4 RayMaterial::Map::texel(const vec4& uvs) const {
  if (image == nullptr) return vec4(1);
  const vec2 uv = uvTransform * (uvSet == 0 ? vec3(uvs.x, uvs.y, 1) : vec3(uvs.z, uvs.w, 1));
  vec2 place = vec2(uv.x, 1 - uv.y) * vec2(image->size()) - 0.5F;
  if (!(std::abs(place.x) + std::abs(place.y) < 1e9F)) place = vec2(0);
  if (sampler.nearestWhenEnlarged) place = glm::round(place);
  const ivec2 corner(glm::floor(place));
  const vec2 share = place - vec2(corner);
  const auto at = [&](int x, int y) {
    const Pixel pixel = image->at(wrapped(corner.x + x, image->width, sampler.wrapU), wrapped(corner.y + y, image->height, sampler.wrapV));
    return isColor ? lightOf(pixel) : vec4(pixel) / 255.0F;
  };
  return glm::mix(glm::mix(at(0, 0), at(1, 0), share.x), glm::mix(at(0, 1), at(1, 1), share.x), share.y);
}

RayMaterial::RayMaterial(const Surface& surface, const Mesh& mesh, bool scatters, RayTextures& textures)
    : alphaMode_(hasAlpha(surface.material, mesh) ? surface.material.alphaMode : AlphaMode::Opaque),
      isLit_(surface.shading->isLit) {
  const Material& material = surface.material;
  const MetallicRoughness pbr = metallicRoughnessOf(material, material.diffuseOf(!mesh.colors.empty()));
  const float amplitude = (material.number("ior") - 1) / (material.number("ior") + 1);
  base_ = srgbToLinear(pbr.base);
  emission_ = srgbToLinear(material.color("emissive")) * material.number("emissiveStrength");
  specularFactor_ = material.number("specularFactor");
  dielectricF0_ = glm::clamp(amplitude * amplitude * srgbToLinear(material.color("specularColor")), 0.0F, 1.0F) * specularFactor_;
  opacity_ = material.number("opacity");
  cutoff_ = material.number("alphaCutoff");
  metallic_ = pbr.metallic;
  roughness_ = pbr.roughness;
  transmission_ = surface.isGlass() ? material.number("transmission") : 0;
  if (surface.lobes.has(Lobe::Volume)) {
    const vec3 color = glm::clamp(srgbToLinear(material.color("attenuationColor")), 1e-30F, 1.0F);
    absorption_ = -glm::log(color) / std::max(material.number("attenuationDistance"), 1e-30F);
  }
  if (!scatters && !letsLightPass()) return;

  const auto mapOf = [&](Parameter parameter) {
    const auto& [image, sampler, uvTransform, uvSet, channel] = material.map(parameter);
    const bool isColor = parameter->map.type == MapType::Color;
    return Map{textures.copyOf(image, isColor), sampler, uvTransform, mesh.secondUvs.empty() ? 0 : uvSet, channel, isColor};
  };
  baseMap_ = mapOf("diffuse");
  emissionMap_ = mapOf("emissive");
  opacityMap_ = mapOf("opacity");
  metallicMap_ = mapOf("metallic");
  roughnessMap_ = mapOf("roughness");
  transmissionMap_ = mapOf("transmission");
}

Scattering RayMaterial::at(const vec4& uvs, const vec4& vertexColor) const {
  const vec4 texel = baseMap_.texel(uvs);
  vec3 base = base_ * vec3(texel);
  if (vec3(vertexColor) != vec3(1)) base *= srgbToLinear(vertexColor);
  float alpha = alphaMode_ == AlphaMode::Opaque ? 1 : opacity_ * texel.a * vertexColor.a * opacityMap_.number(uvs);
  if (alphaMode_ == AlphaMode::Mask) alpha = alpha >= cutoff_ ? 1 : 0;
  if (!isLit_) return {.passing = vec3(1 - alpha), .emission = base * alpha};

  const float metallic = metallic_ * metallicMap_.number(uvs);
  const float transmission = transmission_ * transmissionMap_.number(uvs);
  const vec3 entering = base * ((1 - metallic) * (1 - largest(dielectricF0_)) * alpha);
  return {.passing = 1 - alpha + entering * transmission,
          .diffuse = entering * (1 - transmission),
          .f0 = glm::mix(dielectricF0_, base, metallic) * alpha,
          .f90 = glm::mix(specularFactor_, 1.0F, metallic) * alpha,
          .roughness = roughness_ * roughnessMap_.number(uvs),
          .emission = emission_ * vec3(emissionMap_.texel(uvs)) * alpha};
}

}  // namespace headlight
