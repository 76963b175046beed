#pragma once

#include "core/raster/assembly.h"
#include "core/raster/viewport.h"

namespace headlight::raster {

struct BinnedTriangle {
  uint32_t triangle;
  uint32_t item : 31;
  uint32_t isCounterClockwise : 1;
};

/// Sorts triangles by the tiles that they may touch, so that each tile can be drawn by itself. Those that are
/// culled, outside the frustum or between samples are left out.
class Bins {
 public:
  /// Sorts the items' triangles, on all cores.
  void fill(std::span<const Item> items, const Viewport& viewport);

  /// Returns the corners, in pixels and row by row, of the tiles that have any triangle.
  std::vector<ivec2> cornersOfUsedTiles() const;
  /// Lists the triangles of one tile, in the order of drawing.
  void collect(ivec2 corner, std::vector<BinnedTriangle>& triangles) const;

 private:
  ivec2 tiles_{0};
  /// For each run of triangles that one thread sorted, a list for each tile.
  std::vector<std::vector<std::vector<BinnedTriangle>>> runs_;
};

}  // namespace headlight::raster
