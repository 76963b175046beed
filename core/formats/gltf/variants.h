#pragma once

#include "core/formats/gltf/file.h"

// KHR_materials_variants.
namespace headlight::gltf {

std::vector<std::string> listVariants(const File& file);

/// The index of a primitive's material in a variant, or with none its usual one. Null if it has none.
const Json& materialIn(const Json& primitive, std::optional<size_t> variant);

}  // namespace headlight::gltf
