#pragma once

#include "core/formats/fbx/meshes.h"
#include "core/formats/fbx/stacks.h"

namespace headlight::fbx {

/// A skin's joint, before the nodes have their numbers.
struct Cluster {
  /// Null is the mesh's own node, which moves the vertices that no joint does.
  const Object* joint = nullptr;
  dmat4 meshToJoint{1};
};

/// A blend shape's channel. It goes from the plain mesh at 0 through its shapes, each of which is whole at
/// its own percentage.
struct ShapeChannel {
  size_t shapeCount = 0;
  /// The percentage at which each shape is whole, as the file has it.
  std::vector<double> fullWeights;
  /// A channel that the clip drives has the morph target of its first shape, and its curve.
  size_t firstTarget = 0;
  AnimatedProperty percent;

  /// Gives a weight for each shape.
  std::vector<double> weightsAt(double percentage) const;
};

struct DeformedMesh {
  ModelMesh mesh;
  std::vector<double> morphWeights;
  std::vector<ShapeChannel> drivenChannels;
  /// A mesh with no skin has no clusters.
  std::vector<Cluster> clusters;
  /// Where the mesh was when it was bound, in the file's axes.
  std::optional<dmat4> bindPose;
};

/// Adds the geometry's skin, and the blend shapes that its channels have turned up or the clip drives. Throws
/// InputError.
DeformedMesh addDeformers(PointMesh mesh, const Object& geometry, const Stack& stack,
                          const ModelSource& source);

}  // namespace headlight::fbx
