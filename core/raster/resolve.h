#pragma once

#include "core/raster/depth_plane.h"
#include "core/raster/tile.h"

namespace headlight::raster {

/// Premultiplied RGBA pixels, of 8 or 16 bits a channel, that belong to someone else. It starts at the
/// viewport's corner, and may end before it does.
struct Canvas {
  void* pixels;
  ivec2 size;
  int rowLength;
  int channelBytes;
};

/// A see-through picture on a plane, which lies over what is behind that plane.
struct Overlay {
  /// The plane is measured from the viewport's corner.
  DepthPlane plane;
  Canvas picture;
};

/// Lays an overlay over all of a canvas that holds the background.
void layOverBackground(const Overlay& overlay, const Canvas& canvas);

/// Makes each of a tile's pixels the mean of its samples. `colors` has a texel for each fragment, and a
/// sample with none keeps what the canvas has.
void resolve(const Tile& tile, const uint8_t* colors, const Viewport& viewport, const Canvas& canvas);
/// Resolves a tile, with an overlay laid over the samples that are behind it.
void resolve(const Tile& tile, const uint8_t* colors, const Viewport& viewport, const Canvas& canvas,
             const Overlay& overlay, const VisibilityBuffer& buffer);

}  // namespace headlight::raster
