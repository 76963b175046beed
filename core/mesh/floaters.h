#pragma once

#include "core/mesh/mesh.h"

namespace headlight {

/// What framing counts of a mesh of splats.
struct SplatExtent {
  /// Only the positions and their bounds are set.
  Mesh mesh;
  /// The splats that were left out though they are not faint.
  size_t farCount = 0;
};

/// The centres of the splats, and the ends of those that are large for the cloud. Unless it `keepsFloaters`,
/// it leaves out the faint ones, the far ones, and small clumps that hang apart from the rest.
SplatExtent extentOfSplats(const Mesh& mesh, bool keepsFloaters);

}  // namespace headlight
