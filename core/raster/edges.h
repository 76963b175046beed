#pragma once

#include "core/raster/window_triangles.h"

namespace headlight::raster {

/// The three edge functions (Pineda 1988) of a triangle in each lane. A sample is inside where none is
/// negative. They are exact within a tile's width of their origin, and are stepped on the samples' grid.
template <int lanes>
struct EdgeFunctions {
  /// The origin is the corner of a pixel.
  EdgeFunctions(const WindowTriangles<lanes>& triangles, const Ints<lanes>& originX,
                const Ints<lanes>& originY, const Viewport& viewport) {
    const int bits = viewport.gridBits();
    const int offGrid = (1 << bits) - 1;
    const auto& x = triangles.x.snapped;
    const auto& y = triangles.y.snapped;
#pragma GCC unroll 3
    for (size_t i = 0; i < 3; ++i) {
      byX[i] = (y[i] - y[(i + 1) % 3]) * triangles.winding;
      byY[i] = (x[(i + 1) % 3] - x[i]) * triangles.winding;
      // The fill rule: a sample on an edge belongs to the triangle that lies towards greater x, or else y.
      const Ints<lanes> exclusion = (byX[i] < 0) | ((byX[i] == 0) & (byY[i] < 0));
      const Ints<lanes> toX = (originX << subpixelBits) - x[i];
      const Ints<lanes> toY = (originY << subpixelBits) - y[i];
      // No step within a tile changes the sign of a sum that is saturated.
      atOrigin[i] = saturatedSum<lanes>(byX[i], toX >> bits, byY[i], toY >> bits) +
                    ((exclusion + byX[i] * (toX & offGrid) + byY[i] * (toY & offGrid)) >> bits);
    }
  }

  /// The most that an edge's function comes to in a square of this many steps from the origin.
  Ints<lanes> mostWithin(size_t edge, int steps) const {
    return atOrigin[edge] + (greatest(byX[edge], Ints<lanes>{}) + greatest(byY[edge], Ints<lanes>{})) * steps;
  }

  std::array<Ints<lanes>, 3> atOrigin;
  std::array<Ints<lanes>, 3> byX;
  std::array<Ints<lanes>, 3> byY;
};

}  // namespace headlight::raster
