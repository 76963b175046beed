#pragma once

#include "core/raster/tile.h"

namespace headlight::raster {

/// Makes a tile's fragments those of its visibility buffer: one for each triangle that shows in each pixel.
void gatherVisibleFragments(const Viewport& viewport, const VisibilityBuffer& buffer, Tile& tile);

}  // namespace headlight::raster
