#pragma once

#include "core/formats/gltf/file.h"

namespace headlight::gltf {

/// The default material, then the file's. Only those that `meshes` use are read, with their images.
std::vector<Material> readMaterials(File& file, const std::vector<ModelMesh>& meshes);

}  // namespace headlight::gltf
