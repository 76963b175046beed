#pragma once

#include "core/render/effects/shape_pass.h"
#include "core/render/splats/splat_raster.h"

namespace headlight {

/// Inks the silhouettes and creases of a finished picture. Its splats, which may be null, get none.
void drawOutline(Image& picture, const Frame& frame, const View& view, const DrawList& list,
                 SurfacePainter& painter, ShapePass& geometry, const SplatRaster* splats);

}  // namespace headlight
