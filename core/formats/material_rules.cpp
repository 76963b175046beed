#include "core/formats/material_rules.h"

#include "core/image/color.h"
#include "core/image/texture/surface_maps.h"

namespace headlight {

void setBumpMap(Material& material, Texture texture, double strength) {
  if (!texture.isNamed()) return;
  if (const std::optional<Image> bump = texture ? std::optional(texture.image->whole()) : std::nullopt;
      bump && !looksLikeNormals(*bump)) {
    texture.image =
        std::make_shared<const TextureImage>(normalsFromHeights(*bump, static_cast<float>(strength)));
    strength = 1;
  }
  material.setMap("normal", texture);
  material.set("normal", strength);
}

void setOpacityMap(Material& material, Texture texture) {
  if (texture && texture.channel == 0 && texture.image->hasAlpha()) texture.channel = 3;
  material.setMap("opacity", texture);
}

void settleColorAlpha(Material& material, Assets& assets) {
  const Texture color = material.map("diffuse");
  if (!color) return;
  if (material.map("opacity") == Texture{color.image, color.sampler, color.uvTransform, color.uvSet, 3})
    return material.setMap("opacity", {});
  if (color.image->mayHaveAlpha())
    material.setMap("diffuse", assets.adjusted(color, {{1, 1, 1, 0}, {0, 0, 0, 1}, true, true}));
}

void setValueOrMap(Material& material, Parameter parameter, double value, const Texture& map) {
  if (!material.map(parameter)) material.setMap(parameter, map);
  material.set(parameter, material.map(parameter) ? 1 : std::clamp(value, 0.0, 1.0));
}

Texture lostToThirdUvSet(Assets& assets, const Location& where) {
  return assets.lostTexture(
      where, "a material uses three or more UV sets, so a texture is left out; bake them to two sets");
}

void setSpecularLevel(Material& material, double level, const Texture& map) {
  const double factor = map ? 2 : std::max(2 * level, 0.0);
  material.setMap("specularFactor", map);
  material.set("specularFactor", std::min(factor, 1.0));
  material.set("specularColor", factor > 1 ? linearToSrgb(dvec3(factor)) : vec3(1));
}

double opaqueIfInvisible(double opacity, const ModelSource& source) {
  if (opacity > 0) return std::min(opacity, 1.0);
  source.log().note(source.at(),
                    "a fully transparent material is drawn opaque, since exporters often invert that value");
  return 1;
}

void showIfAllInvisible(Model& model, const ModelSource& source) {
  for (const ModelMesh& each : model.meshes) {
    for (const Primitive& primitive : each.mesh->primitives) {
      if (!primitive.indices.empty() && model.materials[primitive.material].number("opacity") > 0) return;
    }
  }
  for (Material& material : model.materials)
    material.set("opacity", opaqueIfInvisible(material.number("opacity"), source));
}

}  // namespace headlight
