#pragma once

#include <map>

#include "core/scene/frame.h"
#include "core/trace/bvh.h"

namespace headlight {

/// The transform that centres a box and makes its longest side run from −1 to 1.
dmat4 toUnitCube(const Bounds& box);

/// Builds the Bvh of each frame of a job. Its triangles are numbered in the order of the placements and their
/// primitives.
///
/// Rays are quickest in one flat tree, so a scene starts as one. Once anything moves, or if copies would make
/// that tree large, each mesh gets a tree that is kept, and a placement costs only a matrix.
class MeshTrees {
 public:
  std::shared_ptr<const Bvh> build(const std::vector<Placement>& placed, const dmat4& worldToRays);

  /// How many triangles have gone into trees so far.
  size_t builtTriangles() const { return builtTriangles_; }

 private:
  std::shared_ptr<const Bvh> flatten(std::span<const Placement> placed, const dmat4& worldToTree);

  std::map<std::shared_ptr<const Mesh>, std::shared_ptr<const Bvh>> trees_;
  size_t builtTriangles_ = 0;
};

}  // namespace headlight
