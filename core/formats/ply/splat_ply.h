#pragma once

#include "core/formats/ply/ply_header.h"
#include "core/formats/splats/splat_builder.h"

// Gaussian splats in PLY.
namespace headlight {

/// The layout that Kerbl and others' trainer writes: a vertex for each splat, with the values that it learnt.
bool holdsTrainedSplats(const PlyHeader& header);
Model readTrainedSplats(const PlyHeader& header, const ModelSource& source);

/// SuperSplat's layout: each splat is four packed words, within the bounds of its chunk of 256.
bool holdsCompressedSplats(const PlyHeader& header);
Model readCompressedSplats(const PlyHeader& header, const ModelSource& source);

/// The model, with what the header's comments say of how it was trained and which way is up.
Model finishPlySplats(SplatBuilder& builder, const PlyHeader& header, const ModelSource& source);

}  // namespace headlight
