#pragma once

#include "core/formats/gltf/file.h"

namespace headlight::gltf {

/// The default material, then the file's. Only those that `meshes` use are read, with their images.
std::vector<Material> readMaterials(File& file, const std::vector<ModelMesh>& meshes);

/// Reads a material's numbers, colours and texture transforms again. Its images stay.
void readAnimatedValues(const Json& json, Material& material);

}  // namespace headlight::gltf
