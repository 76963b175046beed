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
  for (const Parameter parameter : Parameter::all()) {
    if (const auto image = readTexture(fields[parameter->map.key.name], assets))
      edit.images[parameter] = *image;
    const Node* value = fields[parameter->key.name];
    if (value == nullptr) continue;
    if (parameter->type == ParameterType::Color)
      edit.colors[parameter] = readColor(*value);
    else
      edit.numbers[parameter] = Quantity(*value, parameter->range);
  }
  warnOfByteColor(fields["diffuse"], fields.color("diffuse"), assets.log());
  edit.textureMode = fields.choice<TextureMode>("texture_mode");

  edit.nearest = fields.choice<bool>("texture_filter");
  edit.frontOnly = fields.choice<bool>("sides");
  if (const Node* scale = fields["texture_scale"]) edit.textureScale = readTextureScale(*scale);
  return edit;
}

}  // namespace headlight
