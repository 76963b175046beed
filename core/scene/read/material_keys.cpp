#include "core/scene/read/material_keys.h"

#include "core/document/keyframes.h"
#include "core/scene/advice/idle_conditions.h"

namespace headlight {
namespace {

Texture readTexture(const Node& node, Assets& assets) {
  if (node.kind == Node::Kind::Null || readText(node) == "none") return {};
  return assets.texture(node.folder(), node.text, node.where, node.namedBy());
}

std::array<Quantity, 2> readTextureScale(const Node& node) {
  if (hasKeyframes(node)) {
    const Keyframes keyframes(node);
    const Quantity u = keyframes.quantity([](const Node& value) { return readTextureScale(value)[0]; });
    return {u, keyframes.quantity([](const Node& value) { return readTextureScale(value)[1]; })};
  }
  std::vector<Node> numbers = numbersIn(node);
  if (numbers.empty()) numbers = {node, node};
  if (numbers.size() != 2) throw InputError(node.where, "expected two numbers here; write them as [4, 4]");
  const Quantity u(numbers[0], {});
  const Quantity v(numbers[1], {});
  return {u, v};
}

void warnOfByteColor(const Node& node, const Triple& color, Log& log) {
  constexpr double brightestLikely = 8;
  if (!color.moves() && largest(color.at(0)) > brightestLikely)
    log.warn(node.where, "this colour is far past full; colours run from 0 to 1, so divide it by 255");
}

KeyOptions optionsOf(const MaterialParameter::SceneKey& key, std::string_view valueName,
                     std::string_view byDefault) {
  return {.flag = {.name = key.flag, .value = valueName, .help = key.flagHelp},
          .byDefault = key.defaultInWords.empty() ? byDefault : key.defaultInWords};
}

std::vector<KeyRow<MaterialEdit>> materialRows() {
  using namespace values;
  std::vector<KeyRow<MaterialEdit>> rows;
  for (const Parameter parameter : Parameter::all()) {
    const MaterialParameter::SceneKey& key = parameter->key;
    if (key.name.empty()) continue;
    const std::string byDefault = fmt::format("{:g}", parameter->byDefault);
    if (parameter->type == ParameterType::Color) {
      const auto field = [parameter](MaterialEdit& edit) -> Triple& { return edit.colors[parameter]; };
      rows.emplace_back(key.name, field, color(), key.meaning, optionsOf(key, "COLOR", byDefault));
      if (parameter == "diffuse") rows.back().key.idleWhen = idle::NoColorOrMaterials;
    } else {
      const auto field = [parameter](MaterialEdit& edit) -> Quantity& { return edit.numbers[parameter]; };
      rows.emplace_back(key.name, field, quantity(parameter->range), key.meaning,
                        optionsOf(key, "F", byDefault));
    }
  }
  for (const Parameter parameter : Parameter::all()) {
    const MaterialParameter::SceneKey& key = parameter->map.key;
    if (!key.name.empty())
      rows.emplace_back(key.name, plain(ValueType::Text, "a file, or `none`"), key.meaning,
                        optionsOf(key, "FILE", "`none`"));
    if (parameter == "diffuse") rows.back().key.idleWhen = idle::NoTextures;
  }

  using enum TextureMode;
  rows.insert(rows.end(),
              {
                  {"texture_mode",
                   &MaterialEdit::textureMode,
                   choice<TextureMode>({{"modulate", Modulate}, {"modulate-all", ModulateAll}, {"mix", Mix}}),
                   "How the texture and the lighting combine.",
                   {.byDefault = "`modulate`"}},
                  {"texture_filter",
                   &MaterialEdit::nearest,
                   choice<bool>({{"linear", false}, {"nearest", true}}),
                   "How texels are blended. Only `linear` has mipmaps.",
                   {.byDefault = "`linear`"}},
                  {"texture_scale",
                   &MaterialEdit::textureScale,
                   custom(readTextureScale, "`[u, v]`, or one number"),
                   "How often textures repeat.",
                   {.byDefault = "1"}},
                  {"sides",
                   &MaterialEdit::frontOnly,
                   choice<bool>({{"both", false}, {"front", true}}),
                   "`front` hides back faces.",
                   {.byDefault = "`both`"}},
              });
  return rows;
}

}  // namespace

const KeyTable<MaterialEdit>& materialKeys() {
  static const KeyTable<MaterialEdit> table("a material", materialRows());
  return table;
}

MaterialEdit readMaterial(const Node& node, Assets& assets) {
  MaterialEdit edit;
  const Fields fields = materialKeys().read(&node, edit);
  if (const Node* diffuse = fields["diffuse"])
    warnOfByteColor(*diffuse, edit.colors.at("diffuse"), assets.log());
  for (const Parameter parameter : Parameter::all()) {
    if (const Node* file = fields[parameter->map.key.name])
      edit.images[parameter] = readTexture(*file, assets);
  }
  return edit;
}

}  // namespace headlight
