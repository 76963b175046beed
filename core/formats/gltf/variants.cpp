#include "core/formats/gltf/variants.h"

namespace headlight::gltf {
namespace {

const Json& variantsOf(const Json& owner) {
  return extensionOf(owner, "KHR_materials_variants");
}

}  // namespace

std::vector<std::string> listVariants(const File& file) {
  std::vector<std::string> names;
  for (const Json& variant : member(variantsOf(file.root()), "variants")) names.push_back(nameOf(variant));
  return names;
}

const Json& materialIn(const Json& primitive, std::optional<size_t> variant) {
  if (!variant) return member(primitive, "material");
  for (const Json& mapping : member(variantsOf(primitive), "mappings")) {
    for (const Json& index : member(mapping, "variants")) {
      if (whole(index) == *variant) return mapping.at("material");
    }
  }
  return member(primitive, "material");
}

}  // namespace headlight::gltf
