#include "core/formats/gltf/pointer.h"

#include "core/base/text/strings.h"

namespace headlight::gltf {
namespace {

struct OwnerList {
  Pointer::Owner owner;
  std::string_view path;
};

constexpr auto ownerLists =
    std::to_array<OwnerList>({{Pointer::Owner::Node, "/nodes/"},
                              {Pointer::Owner::Material, "/materials/"},
                              {Pointer::Owner::Light, "/extensions/KHR_lights_punctual/lights/"},
                              {Pointer::Owner::Camera, "/cameras/"}});

std::optional<size_t> widthInNode(const File& file, const Json& node, const std::string& property) {
  if (isOneOf(property, "translation scale")) return 3;
  if (property == "rotation") return 4;
  if (property == nodeVisibility) return 1;
  if (!property.starts_with("weights")) return std::nullopt;
  const Json& primitives =
      member(node.contains("mesh") ? file.item("meshes", node.at("mesh")) : node, "primitives");
  const size_t targets = primitives.empty() ? 0 : member(primitives.front(), "targets").size();
  if (property == "weights") return targets;
  const std::optional<long long> one = parseInteger(std::string_view(property).substr(7 + 1));
  if (property[7] != '/' || !one || static_cast<size_t>(*one) >= targets)
    throw Malformed("{} names no weight of a mesh that has {}", quote(property),
                    counted(targets, "morph target"));
  return 1;
}

std::optional<size_t> widthInMaterial(const Json& material, const std::string& property) {
  // A specular-glossiness material's values were worked into its images.
  if (member(material, "extensions").contains("KHR_materials_pbrSpecularGlossiness")) return std::nullopt;
  if (property == "pbrMetallicRoughness/baseColorFactor") return 4;
  for (const MaterialParameter& row : materialParameters) {
    // One number of a vector is no target.
    if (!property.empty() && !isDigit(property.back()) && property == row.gltfPath)
      return row.type == ParameterType::Color ? 3 : 1;
    const std::string transform = std::string(row.map.gltfPath) + "/extensions/KHR_texture_transform/";
    if (row.map.gltfPath.empty() || !property.starts_with(transform)) continue;
    const std::string name = property.substr(transform.size());
    if (isOneOf(name, "offset scale rotation")) return name == "rotation" ? 1 : 2;
  }
  return std::nullopt;
}

}  // namespace

Pointer pointerOf(const Json& channel) {
  const Json& target = member(channel, "target");
  const Json& path = member(target, "path");
  const Json& written = member(extensionOf(target, "KHR_animation_pointer"), "pointer");
  Pointer pointer;
  if (path == "pointer" && written.is_string()) {
    pointer.text = written.get<std::string>();
  } else if (path.is_string() && target.contains("node")) {
    pointer.text = fmt::format("/nodes/{}/{}", whole(target.at("node")), path.get<std::string>());
  }
  for (const auto& [owner, list] : ownerLists) {
    const size_t end = pointer.text.find('/', list.size());
    if (!pointer.text.starts_with(list) || end == std::string::npos) continue;
    const long long index = parseInteger(pointer.text.substr(list.size(), end - list.size())).value_or(-1);
    if (index < 0) throw Malformed("the pointer {} has no index", quote(pointer.text));
    pointer.owner = owner;
    pointer.index = static_cast<size_t>(index);
    pointer.property = pointer.text.substr(end + 1);
  }
  return pointer;
}

const Json& ownerOf(const File& file, const Pointer& pointer) {
  const Json::json_pointer path(pointer.text.substr(0, pointer.text.size() - pointer.property.size() - 1));
  if (!file.root().contains(path)) throw Malformed("its target {} is out of range", quote(path.to_string()));
  return file.root().at(path);
}

std::optional<size_t> widthAt(const File& file, const Pointer& pointer) {
  using enum Pointer::Owner;
  if (pointer.owner == Other) return std::nullopt;
  const Json& owner = ownerOf(file, pointer);
  const std::string& property = pointer.property;
  if (pointer.owner == Node) return widthInNode(file, owner, property);
  if (pointer.owner == Material) return widthInMaterial(owner, property);
  if (pointer.owner == Light && property == "color") return 3;
  if (isOneOf(property, pointer.owner == Light ? "intensity range spot/innerConeAngle spot/outerConeAngle"
                                               : "perspective/yfov orthographic/ymag"))
    return 1;
  // The picture's shape is fixed, and the depth range is fitted to the scene.
  if (pointer.owner == Camera) return 0;
  return std::nullopt;
}

}  // namespace headlight::gltf
