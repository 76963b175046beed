#pragma once

#include "core/raster/setup.h"

namespace headlight::raster {

/// A triangle's three edge functions (Pineda 1988), one in each lane. A sample is inside where none is
/// negative. They are exact within a tile's width of their origin, and are stepped on the samples' grid.
struct EdgeFunctions {
  EdgeFunctions(const WindowTriangle& triangle, ivec2 originPixel, const Viewport& viewport)
      : stepsPerPixel(subpixels >> viewport.gridBits()) {
    const auto& [a, b, c] = triangle.snapped;
    const Int4 x = Int4{a[0], b[0], c[0], a[0]} - originPixel.x * subpixels;
    const Int4 y = Int4{a[1], b[1], c[1], a[1]} - originPixel.y * subpixels;
    const int turn = triangle.doubleArea > 0 ? 1 : -1;
    byX = (y - Int4{y[1], y[2], y[0], y[1]}) * turn;
    byY = (Int4{x[1], x[2], x[0], x[1]} - x) * turn;
    // The fill rule: a sample on an edge belongs to the triangle that lies towards greater x, or else y.
    const Int4 exclusion = (byX < 0) | ((byX == 0) & (byY < 0));
    const auto valueOf = [&](int edge) {
      constexpr int64_t far = 1 << 30;  // No step within a tile changes the sign of this.
      const int64_t exact = exclusion[edge] - int64_t{byX[edge]} * x[edge] - int64_t{byY[edge]} * y[edge];
      return static_cast<int32_t>(std::clamp(exact >> viewport.gridBits(), -far, far));
    };
    atOrigin = Int4{valueOf(0), valueOf(1), valueOf(2), valueOf(0)};
  }

  /// The most that each comes to in this many pixels from the origin.
  Int4 mostWithin(ivec2 pixels) const {
    return atOrigin + (greatest(byX, Int4{}) * pixels.x + greatest(byY, Int4{}) * pixels.y) * stepsPerPixel;
  }

  int stepsPerPixel;
  /// The last lane repeats the first.
  Int4 atOrigin;
  Int4 byX;
  Int4 byY;
};

}  // namespace headlight::raster
