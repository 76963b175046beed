#pragma once

#include "core/formats/fbx/meshes.h"

namespace headlight::fbx {

/// A skin's joint, before the nodes have their numbers.
struct Cluster {
  /// Null is the mesh's own node, which moves the vertices that no joint does.
  const Object* joint = nullptr;
  dmat4 meshToJoint{1};
};

struct DeformedMesh {
  ModelMesh mesh;
  std::vector<double> morphWeights;
  /// Empty if there is no skin.
  std::vector<Cluster> clusters;
};

/// Adds the geometry's skin, and the blend shapes that its channels have turned up. Throws InputError.
DeformedMesh addDeformers(PointMesh mesh, const Object& geometry, const ModelSource& source);

}  // namespace headlight::fbx
