#include "core/model/specular_glossiness.h"

#include <utility>

#include "core/image/color.h"

namespace headlight {
namespace {

constexpr float dielectric = 0.04F;

/// Base colour and metalness that reflect the same. With m for metalness and b for the base's brightness,
/// diffuse·(1 − specular) = b·(1 − 0.04)·(1 − m) and specular = 0.04·(1 − m) + b·m, a quadratic in m.
vec4 solveMetalness(const vec3& diffuse, const vec3& specular) {
  const auto brightness = [](const vec3& c) {
    return std::sqrt(glm::dot(c * c, vec3(0.299F, 0.587F, 0.114F)));
  };
  const vec3 scattered = diffuse * (1 - largest(specular)) / (1 - dielectric);
  const float b = brightness(scattered) + brightness(specular) - 2 * dielectric;
  const float c = dielectric - brightness(specular);
  const float metallic =
      c >= 0 ? 0 : std::clamp((std::sqrt(b * b - 4 * dielectric * c) - b) / (2 * dielectric), 0.0F, 1.0F);
  const vec3 fromDiffuse = scattered / std::max(1 - metallic, 1e-4F);
  const vec3 fromSpecular = (specular - dielectric * (1 - metallic)) / std::max(metallic, 1e-4F);
  return {glm::clamp(glm::mix(fromDiffuse, fromSpecular, metallic * metallic), 0.0F, 1.0F), metallic};
}

vec4 linearTexel(const std::optional<Image>& image, ivec2 at, ivec2 size) {
  if (!image) return vec4(1);
  const ivec2 source = at * image->size() / size;
  const vec4 texel = vec4(image->at(source.x, source.y)) / 255.0F;
  return {srgbToLinear(texel), texel.a};
}

}  // namespace

void convertSpecularGlossiness(Material& material, const vec4& factors) {
  const vec3 diffuse = srgbToLinear(material.diffuseOf(true));
  const Texture colors = material.map("diffuse");
  const Texture speculars = material.map("specular");
  material.setMap("specular", {});
  if (!colors && !speculars) {
    const vec4 solved = solveMetalness(diffuse, factors);
    material.set("diffuse", linearToSrgb(solved));
    material.set("metallic", solved.a);
    material.set("roughness", std::clamp(1 - factors.a, 0.0F, 1.0F));
    return;
  }
  const ivec2 size =
      glm::max(colors ? colors.image->size() : ivec2(1), speculars ? speculars.image->size() : ivec2(1));
  const auto pixelsOf = [](const Texture& map) {
    return map ? std::optional(map.image->whole()) : std::nullopt;
  };
  const std::optional<Image> colorPixels = pixelsOf(colors);
  const std::optional<Image> specularPixels = pixelsOf(speculars);
  Image base(size, colors && colors.image->hasAlpha());
  Image packed(size, false);
  for (int y = 0; y < size.y; ++y) {
    for (int x = 0; x < size.x; ++x) {
      const vec4 color = linearTexel(colorPixels, {x, y}, size);
      const vec4 specular = linearTexel(specularPixels, {x, y}, size) * factors;
      const vec4 solved = solveMetalness(vec3(color) * diffuse, specular);
      base.at(x, y) = toPixel(vec4(linearToSrgb(solved), color.a));
      packed.at(x, y) = toPixel({0, 1 - specular.a, solved.a, 1});
    }
  }
  material.set("diffuse", vec3(1));
  material.set("metallic", 1);
  material.set("roughness", 1);
  Texture map = colors ? colors : speculars;
  map.image = std::make_shared<const TextureImage>(std::move(base));
  material.setMap("diffuse", map);
  map.image = std::make_shared<const TextureImage>(std::move(packed));
  for (const Parameter parameter : {Parameter("roughness"), Parameter("metallic")}) {
    map.channel = parameter->map.channel;
    material.setMap(parameter, map);
  }
}

}  // namespace headlight
