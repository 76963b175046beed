#pragma once

#include "core/formats/ply/ply_header.h"

namespace headlight {

/// SuperSplat's layout: each splat is four packed words, within the bounds of its chunk of 256.
bool holdsCompressedSplats(const PlyHeader& header);

/// The splats' centres and colours, as a point cloud.
Model readCompressedSplats(const PlyHeader& header, const ModelSource& source);

}  // namespace headlight
