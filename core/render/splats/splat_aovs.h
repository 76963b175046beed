#pragma once

#include "core/film/aov.h"
#include "core/render/splats/splat_raster.h"

namespace headlight {

/// Where splats are at least half opaque in front of the surfaces, they take the surfaces' place. The images
/// show the piece of the picture from `corner`, in view space, and one of them is the depth.
void addSplatsToAovs(std::vector<AovImage>& images, ivec2 corner, const SplatRaster& splats,
                     const Frame& frame, const View& view);

}  // namespace headlight
