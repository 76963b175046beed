#pragma once

#include "core/formats/gltf/file.h"

namespace headlight::gltf {

/// The default pose of one use of a mesh.
struct Pose {
  std::vector<double> morphWeights;
  /// From the bind pose to the model, for each joint; empty with no skin.
  std::vector<dmat4> joints;
};

/// A glTF mesh's primitives. A part's material is the file's index plus 1, or 0 for none.
std::vector<Mesh> readMeshes(File& file, const Json& mesh, const Pose& pose);

}  // namespace headlight::gltf
