#pragma once

#include "core/mesh/normals.h"

namespace headlight {

/// Turns each triangle whose three given normals all point out of its back: a file's normals say where its
/// outside is more reliably than its winding does. True if any was turned.
bool windAlongNormals(Mesh& mesh);

/// Where neighbours disagree, turns the fewer so that each surface is wound one way. True if any was turned.
bool windConsistently(Mesh& mesh, const PositionRemap& remap, const VertexAdjacency& adjacency);

/// Of two triangles that lie back to back and look alike, drops the second: both sides of the first are drawn
/// anyway. True if there were any.
bool mergeTwins(Mesh& mesh, const PositionRemap& remap, const VertexAdjacency& adjacency);

/// Moves triangles that lie back to back into primitives of their own, marked `backedByTwins`, so that the
/// two do not fight over the same pixels. True if there were any.
bool separateTwins(Mesh& mesh, const PositionRemap& remap, const VertexAdjacency& adjacency);

}  // namespace headlight
