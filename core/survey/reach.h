#pragma once

#include "core/model/model.h"

// Which of a model's surface a node or a morph target moves. It does not depend on how that surface is cut
// into triangles.
namespace headlight {

struct NodeReach {
  /// A ball of about the size and place of the node's meshes, or of the skin that follows it, in the node's
  /// own space.
  dvec3 centre{0};
  double radius = 0;
  /// The box round its meshes or its skin's centre, and those of all nodes below it, in the model's space and
  /// at rest.
  Bounds box;
};

std::vector<NodeReach> reachOfNodes(const Model& model);

/// How far a morph target moves vertices and where it mostly does, in the space of the node's meshes.
struct MorphReach {
  Bounds offsets{dvec3(0), dvec3(0)};
  dvec3 centre{0};
};

MorphReach reachOfMorph(const Model& model, size_t node, size_t target);

}  // namespace headlight
