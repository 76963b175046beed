#pragma once

#include "core/raster/tile.h"

namespace headlight::raster {

/// Clears a tile's visibility buffer, and draws those of its triangles that need no alpha test. At equal
/// depths the first stays, as with GL_LESS.
void drawSolidTriangles(std::span<const Item> items, const Viewport& viewport, const Tile& tile,
                        VisibilityBuffer& buffer);

}  // namespace headlight::raster
