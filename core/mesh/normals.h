#pragma once

#include "core/mesh/mesh.h"
#include "core/mesh/weld.h"

namespace headlight {

/// How the faces of each position's one-ring lie.
struct VertexAdjacency {
  /// The faces' mean unit normal, weighted by area and corner angle: the first keeps a large flat face flat
  /// beside a fillet, the second makes it matter little how polygons were cut into triangles.
  std::vector<vec3> normals;
  /// The cosine of the widest angle between one of them and the mean. Where that angle is surely less than
  /// half the crease, it may be given as 1.
  std::vector<float> agreement;
  /// The triangles with two or three folded corners, in order.
  std::vector<TriangleAt> inFolds;

  /// Whether some face at this position points away from the rest, as doubled and wrongly wound faces do.
  bool isFolded(uint32_t welded) const { return agreement[welded] < 0.4F; }
};

/// `creaseDegrees` is the least that the adjacency will be used with.
VertexAdjacency measureAdjacency(Mesh& mesh, const PositionRemap& remap, double creaseDegrees);

/// Gives a normal to every corner of a triangle that has none: the mean of the faces at its position that lie
/// within `creaseDegrees` of its own. Vertices are copied where their corners differ.
void fillMissingNormals(Mesh& mesh, const PositionRemap& remap, VertexAdjacency adjacency,
                        double creaseDegrees);

/// Gives normals to the vertices that have none and are in a smoothing group.
void smoothByGroups(Mesh& mesh, const PositionRemap& remap);

}  // namespace headlight
