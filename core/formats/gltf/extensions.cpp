#include "core/formats/gltf/extensions.h"

#include "core/base/text/strings.h"

namespace headlight::gltf {
namespace {

constexpr auto supportedExtensions = std::to_array<std::string_view>(
    {"CESIUM_RTC", "KHR_animation_pointer", "KHR_node_visibility", "KHR_meshopt_compression",
     "KHR_texture_basisu", "MSFT_texture_dds", "EXT_mesh_gpu_instancing", "EXT_meshopt_compression",
     "EXT_texture_webp", "KHR_draco_mesh_compression", "KHR_lights_punctual",
     "KHR_materials_pbrSpecularGlossiness", "KHR_materials_unlit", "KHR_materials_variants",
     "KHR_mesh_quantization", "KHR_texture_transform"});

/// A material's extension is also supported if the table of material parameters reads from it.
bool isSupported(const std::string& name) {
  const auto readsIt = [path = "extensions/" + name + "/"](const MaterialParameter& row) {
    return row.gltfPath.starts_with(path) || row.map.gltfPath.starts_with(path);
  };
  return std::count(supportedExtensions.begin(), supportedExtensions.end(), name) > 0 ||
         std::any_of(materialParameters.begin(), materialParameters.end(), readsIt);
}

std::string unsupportedOf(const std::set<std::string>& names) {
  std::vector<std::string> quoted;
  for (const std::string& name : names) {
    if (!isSupported(name)) quoted.push_back(quote(name));
  }
  return joined(quoted, ", ");
}

std::set<std::string> namesIn(const Json& list) {
  return list.is_null() ? std::set<std::string>() : list.get<std::set<std::string>>();
}

/// Collects the extensions of a material and of the objects in it. XMP is only a label.
void collectExtensions(const Json& object, std::set<std::string>& names) {
  for (const auto& entry : object.items()) {
    if (!entry.value().is_object() || entry.key() == "extras") continue;
    if (entry.key() != "extensions") {
      collectExtensions(entry.value(), names);
      continue;
    }
    for (const auto& extension : entry.value().items()) {
      if (!extension.key().starts_with("KHR_xmp")) names.insert(extension.key());
    }
  }
}

}  // namespace

void checkRequiredExtensions(const File& file) {
  const std::string names = unsupportedOf(namesIn(member(file.root(), "extensionsRequired")));
  if (names.empty()) return;
  throw InputError(file.source().at(),
                   "it requires the extension {}, which is not supported; export it without", names);
}

void warnOfUndrawnExtensions(const File& file, const std::set<size_t>& used) {
  std::set<std::string> onUsed;
  std::set<std::string> onUnused;
  size_t number = 0;
  for (const Json& material : member(file.root(), "materials"))
    collectExtensions(material, used.contains(++number) ? onUsed : onUnused);
  // Some extensions of materials are declared outside them.
  for (const std::string& name : namesIn(member(file.root(), "extensionsUsed"))) {
    if (name.find("_materials_") != std::string::npos && !onUnused.contains(name)) onUsed.insert(name);
  }
  if (const std::string names = unsupportedOf(onUsed); !names.empty()) {
    file.source().log().warn(
        file.source().at(),
        "materials are drawn without {}, so they may look wrong; export them as plain metallic-roughness",
        names);
  }
}

}  // namespace headlight::gltf
