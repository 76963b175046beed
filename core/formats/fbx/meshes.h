#pragma once

#include "core/formats/fbx/materials.h"

namespace headlight::fbx {

/// A mesh, and how its vertices came from the control points that deformers name.
struct PointMesh {
  Mesh mesh;
  /// The vertices that each control point became.
  std::vector<std::vector<uint32_t>> verticesOfPoint;
};

/// `slots` are the node's materials, and `materials` the model's. Throws InputError.
PointMesh readMesh(const Object& geometry, const std::vector<MaterialSlot>& slots,
                   std::vector<Material>& materials, const ModelSource& source);

}  // namespace headlight::fbx
