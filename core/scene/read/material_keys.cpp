#include "core/scene/read/material_keys.h"

#include "core/document/fields.h"

namespace headlight {
namespace {

std::optional<std::shared_ptr<const TextureImage>> readTexture(const Node* node, Assets& assets) {
  if (node == nullptr) return std::nullopt;
  if (node->kind == Node::Kind::Null || readText(*node) == "none") return nullptr;
  return assets.texture(node->folder(), node->text, node->where, node->namedBy());
}

std::array<Quantity, 2> readTextureScale(const Node& node) {
  std::vector<Node> numbers = numbersIn(node);
  if (numbers.empty()) numbers = {node, node};
  if (numbers.size() != 2) throw InputError(node.where, "expected two numbers here; write them as [4, 4]");
  const Quantity u(numbers[0], {});
  const Quantity v(numbers[1], {});
  return {u, v};
}

/// How the model laid its own image does not hold for another.
void replaceImage(Texture& map, const std::shared_ptr<const TextureImage>& image) {
  if (map) map = {};
  map.image = image;
}

void warnOfByteColor(const Node* node, const std::optional<Triple>& color, Log& log) {
  constexpr double brightestLikely = 8;
  if (color && !color->moves() && largest(color->at(0)) > brightestLikely) {
    log.warn(node->where, "this colour is far past full; colours run from 0 to 1, so divide it by 255");
  }
}

}  // namespace

MaterialEdit readMaterial(const Node& node, Assets& assets) {
  const Fields fields(&node, keys::material);
  MaterialEdit edit;
  edit.diffuse = fields.color("diffuse");
  warnOfByteColor(fields["diffuse"], edit.diffuse, assets.log());
  edit.ambient = fields.color("ambient");
  edit.specular = fields.color("specular");
  edit.emissive = fields.color("emissive");
  edit.shininess = fields.quantity("shininess", Range::notNegative());
  edit.opacity = fields.quantity("opacity", Range::unit());
  edit.metallic = fields.quantity("metallic", Range::unit());
  edit.roughness = fields.quantity("roughness", Range::unit());
  edit.textureMode = fields.choice<TextureMode>("texture_mode");
  edit.textureMix = fields.quantity("texture_mix", Range::unit());
  edit.nearest = fields.choice<bool>("texture_filter");
  edit.frontOnly = fields.choice<bool>("sides");
  if (const Node* scale = fields["texture_scale"]) edit.textureScale = readTextureScale(*scale);
  edit.texture = readTexture(fields["texture"], assets);
  edit.normalMap = readTexture(fields["normal_map"], assets);
  return edit;
}

void MaterialEdit::applyTo(Material& material, double time) const {
  if (diffuse) material.diffuse = diffuse->at(time);
  if (ambient) material.ambient = ambient->at(time);
  if (specular) material.specular = specular->at(time);
  if (emissive) {
    material.emissive = emissive->at(time);
    material.emissiveStrength = 1;
  }
  if (shininess) material.shininess = static_cast<float>(shininess->at(time));
  if (metallic) material.metallic = metallic->at(time);
  if (roughness) material.roughness = roughness->at(time);
  if (opacity) {
    material.opacity = static_cast<float>(opacity->at(time));
    if (material.opacity < 1) material.alphaMode = AlphaMode::Blend;
  }
  if (texture) replaceImage(material.map(Map::Color), *texture);
  if (normalMap) replaceImage(material.map(Map::Normal), *normalMap);
  if (textureMix) material.textureMix = static_cast<float>(textureMix->at(time));
  material.textureMode = textureMode.value_or(material.textureMode);
  material.frontOnly = frontOnly.value_or(material.frontOnly);
  for (Texture& map : material.maps) {
    if (nearest) {
      map.sampler.nearestWhenEnlarged = map.sampler.nearestWhenReduced = *nearest;
      map.sampler.mipmaps = !*nearest;
    }
    if (!textureScale) continue;
    const dvec3 repeats{(*textureScale)[0].at(time), (*textureScale)[1].at(time), 1};
    map.uvTransform *= mat3(scaling(repeats));
    if (repeats.x != 1) map.sampler.wrapU = Wrap::Repeat;
    if (repeats.y != 1) map.sampler.wrapV = Wrap::Repeat;
  }
}

}  // namespace headlight
