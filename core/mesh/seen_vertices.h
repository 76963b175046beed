#pragma once

#include "core/mesh/mesh.h"

namespace headlight {

/// For each vertex, whether it is in a primitive that is not clear, and there in more than triangles of no
/// area.
std::vector<uint8_t> findSeenVertices(const Mesh& mesh, const std::vector<bool>& isMaterialClear);

/// The box that leaves out one in `oneIn` of the points at each end of each axis. There are at least
/// three.
Bounds middleBox(std::span<const vec3> points, size_t oneIn);

/// Unmarks a point cloud's few far outliers, and gives their number. They are the points that lie farther
/// from the box round the middle 98% on each axis than twice that box's longest side.
size_t unmarkOutliers(const Mesh& mesh, std::vector<uint8_t>& isSeen);

/// Unmarks the few triangles that stray as far as outliers do from the rest of a mesh, and gives their
/// number. One that is larger than its distance is no stray, since it may be the ground.
size_t unmarkStrayTriangles(const Mesh& mesh, std::vector<uint8_t>& isSeen);

/// Whether a box lies as far as an outlier from a model's `core`, and is small for its distance.
bool isStray(const Bounds& box, const Bounds& core);

}  // namespace headlight
