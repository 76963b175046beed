#pragma once

#include <set>

#include "core/formats/gltf/file.h"

namespace headlight::gltf {

/// What the nodes ask of a mesh. Nothing else is read.
struct MeshUse {
  std::set<size_t> morphTargets;
  /// The fewest joints of any of its skins.
  std::optional<size_t> jointCount;
};

/// A glTF mesh's primitives. A primitive's material is the file's index plus 1, or 0 for none.
std::vector<ModelMesh> readMeshes(File& file, const Json& mesh, const MeshUse& use,
                                  std::optional<size_t> variant);

}  // namespace headlight::gltf
