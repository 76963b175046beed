#pragma once

#include "core/raster/tile.h"

namespace headlight::raster {

/// Draws a tile's cut-out triangles over its solid ones. Only a shader knows which of their fragments stay,
/// so they are handed out some at a time, and enter the visibility buffer with the verdict.
class AlphaTest {
 public:
  void restart() { next_ = 0; }

  /// Makes the tile's fragments the next ones that nothing hides yet. There are none when all is drawn.
  void propose(std::span<const Item> items, const Viewport& viewport, const VisibilityBuffer& buffer,
               Tile& tile);
  /// Enters the proposed fragments that stay into the buffer. `isKept` has a byte for each fragment.
  void accept(std::span<const uint8_t> isKept, const Viewport& viewport, const Tile& tile,
              VisibilityBuffer& buffer) const;

 private:
  size_t next_ = 0;
  /// The depths of each proposed fragment's samples.
  std::vector<std::array<float, 4>> depths_;
};

}  // namespace headlight::raster
