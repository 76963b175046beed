#pragma once

#include "core/raster/depth_plane.h"
#include "core/raster/edges.h"

// Scan conversion: which of a tile's samples a triangle covers, and at what depth.
namespace headlight::raster {

/// A tile's samples lie row by row and pixel by pixel, and are tested a block of `lanes` at a time.
template <int lanes>
class Scanner {
 public:
  Scanner(const Viewport& viewport, ivec2 tileCorner)
      : viewport_(viewport), corner_(tileCorner), blockPixels_(lanes / viewport.samples) {
    for (int lane = 0; lane < lanes; ++lane) {
      const int x = lane / viewport.samples * subpixels + viewport.sampleX[lane % 4];
      const int y = viewport.sampleY[lane % 4];
      gridX_[lane] = x >> viewport.gridBits();
      gridY_[lane] = y >> viewport.gridBits();
      pixelX_[lane] = static_cast<float>(x) / subpixels;
      pixelY_[lane] = static_cast<float>(y) / subpixels;
    }
  }

  /// Calls `visit(firstSample, isInside, depths)` for each block that the triangle may touch.
  template <typename Visit>
  void scan(const WindowTriangle& triangle, DepthOffset offset, const Visit& visit) const {
    const PixelBox whole = triangle.box(viewport_);
    const ivec2 first = glm::max(whole.first - corner_, 0);
    const ivec2 last = glm::min(whole.last - corner_, tileSide - 1);
    if (first.x > last.x || first.y > last.y) return;
    EdgeFunctions edges(triangle, corner_ + first, viewport_);
    const DepthPlane plane = DepthPlane::through(triangle, corner_ + first).offsetBy(offset);

    std::array<Ints<lanes>, 3> inBlock;
#pragma GCC unroll 3
    for (size_t i = 0; i < 3; ++i) inBlock[i] = edges.byX[i] * gridX_ + edges.byY[i] * gridY_;
    const Int4 byPixel = edges.byX * edges.stepsPerPixel;
    const Int4 byBlock = byPixel * blockPixels_;
    const bool isWide = last.x - first.x > 6 * blockPixels_;
    const int samples = viewport_.samples;
    const int blockPixels = blockPixels_;

    for (int y = first.y; y <= last.y; ++y, edges.atOrigin += edges.byY * edges.stepsPerPixel) {
      const ivec2 span = first.x + (isWide ? spanOfRow(edges, last.x - first.x) : ivec2(0, last.x - first.x));
      const int left = span[0] & -blockPixels;
      const Int4 atLeft = edges.atOrigin + byPixel * (left - first.x);
      Ints<lanes> ab = inBlock[0] + atLeft[0];
      Ints<lanes> bc = inBlock[1] + atLeft[1];
      Ints<lanes> ca = inBlock[2] + atLeft[2];
      const Floats<lanes> rowDepth =
          plane.atOrigin + plane.slope.y * (pixelY_ + static_cast<float>(y - first.y));
      Floats<lanes> fromOrigin = pixelX_ + static_cast<float>(left - first.x);
      for (int x = left; x <= span[1]; x += blockPixels) {
        const Floats<lanes> depth = rowDepth + plane.slope.x * fromOrigin;
        visit((y * tileSide + x) * samples, (ab | bc | ca) >= 0, 0 > depth ? 0 : depth);
        ab += byBlock[0];
        bc += byBlock[1];
        ca += byBlock[2];
        fromOrigin += static_cast<float>(blockPixels);
      }
    }
  }

 private:
  /// The first and last pixel that may be covered in the origin's row, from 0 to `last`. It spares a long
  /// thin triangle the scan of its whole box.
  static ivec2 spanOfRow(const EdgeFunctions& edges, int last) {
    const Float4 byPixel = __builtin_convertvector(edges.byX * edges.stepsPerPixel, Float4);
    const Float4 crossing = -__builtin_convertvector(edges.mostWithin({1, 1}), Float4) / byPixel;
    const Float4 end = Float4{} + static_cast<float>(last);
    const Float4 from = byPixel > 0 ? least(greatest(crossing, Float4{}), end) : 0;
    const Float4 to = byPixel < 0 ? least(greatest(crossing + 1, Float4{}), end) : end;
    return {std::max({from[0], from[1], from[2]}), std::min({to[0], to[1], to[2]})};
  }

  Viewport viewport_;
  ivec2 corner_;
  int blockPixels_;
  /// Where a block's samples lie: in steps of the edge functions, and in pixels.
  Ints<lanes> gridX_{};
  Ints<lanes> gridY_{};
  Floats<lanes> pixelX_{};
  Floats<lanes> pixelY_{};
};

}  // namespace headlight::raster
