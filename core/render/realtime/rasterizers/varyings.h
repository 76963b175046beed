#pragma once

#include "core/raster/tile.h"
#include "core/render/realtime/rasterizers/draw_call.h"

namespace headlight {

/// The draw calls of one pass, each with the item that core/raster draws for it.
struct RasterPass {
  std::span<const DrawCall> calls;
  std::vector<raster::Item> items;
  raster::Viewport viewport;
  bool isOrthographic;
};

/// Does the work of surface.vert and the geometry shaders for some of a tile's fragments, all of one batch,
/// and interpolates the results. `values` gets the values that surface/packed.glsl reads.
void packVaryings(const RasterPass& pass, const raster::Tile& tile,
                  std::span<const raster::Fragment> fragments, const SurfaceVariant& variant, Float4* values);

}  // namespace headlight
