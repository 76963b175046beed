#pragma once

#include "core/raster/depth_plane.h"
#include "core/raster/edges.h"
#include "core/raster/tile.h"

// Scan conversion: which of a tile's samples a triangle covers, and at what depth.
namespace headlight::raster {

/// A tile's samples lie row by row and pixel by pixel, and are tested a block of `lanes` at a time.
template <int lanes>
class Scanner {
 public:
  Scanner(std::span<const Item> items, const Tile& tile, const Viewport& viewport)
      : items_(items),
        triangles_(tile.triangles),
        corner_(tile.corner),
        viewport_(viewport),
        blockPixels_(lanes / viewport.samples) {
    for (int lane = 0; lane < lanes; ++lane) {
      const int x = lane / viewport.samples * subpixels + viewport.sampleX[lane % 4];
      const int y = viewport.sampleY[lane % 4];
      gridX_[lane] = x >> viewport.gridBits();
      gridY_[lane] = y >> viewport.gridBits();
      pixelX_[lane] = static_cast<float>(x) / subpixels;
      pixelY_[lane] = static_cast<float>(y) / subpixels;
    }
  }

  /// Scans a few of the tile's triangles from `next` on, either the cut-out ones or the others, and moves
  /// `next` past them. It calls `visit(triangle, firstSample, isInside, depths)` for each block that one may
  /// touch.
  template <typename Visit>
  void scanSome(size_t& next, bool isCutOut, const Visit& visit) {
    for (; next < triangles_.size() && !setup_.isFull(); ++next) {
      prefetchAfter(next);
      const Item& item = items_[triangles_[next].item];
      if (item.isCutOut == isCutOut) setup_.add(item, triangles_[next].triangle, static_cast<uint32_t>(next));
    }
    setup_.flush(viewport_,
                 [&](const WindowTriangles<lanes>& triangles, unsigned drawn, const uint32_t* numbers) {
                   const Prepared prepared = prepare(triangles);
                   forEachBit(drawn & bitsOf(prepared.columns.first <= prepared.columns.last),
                              [&](int lane) { scan(prepared, lane, numbers[lane], visit); });
                 });
  }

 private:
  struct Prepared {
    /// The ranges count from the tile's corner. Their first pixel is the origin of the planes, and that
    /// pixel's block is the origin of the edges.
    PixelRange<lanes> columns;
    PixelRange<lanes> rows;
    EdgeFunctions<lanes> edges;
    DepthPlanes<lanes> planes;
  };

  /// Fetches later triangles early, since a tile's lie all over a mesh's memory.
  void prefetchAfter(size_t now) const {
    if (now + 32 >= triangles_.size()) return;
    prefetchIndices(items_[triangles_[now + 32].item], triangles_[now + 32].triangle);
    const Item& sooner = items_[triangles_[now + 16].item];
    prefetchCorners(sooner, triangles_[now + 16].triangle, sooner.positions);
  }

  Prepared prepare(const WindowTriangles<lanes>& triangles) const {
    const auto inTile = [](const PixelRange<lanes>& range, int start) {
      return PixelRange<lanes>{greatest(range.first - start, Ints<lanes>{}),
                               least(range.last - start, Ints<lanes>{} + (tileSide - 1))};
    };
    const PixelRange<lanes> columns = inTile(triangles.x.pixels(viewport_), corner_.x);
    const PixelRange<lanes> rows = inTile(triangles.y.pixels(viewport_), corner_.y);
    return {columns,
            rows,
            {triangles, (columns.first & -blockPixels_) + corner_.x, rows.first + corner_.y, viewport_},
            {triangles, columns.first + corner_.x, rows.first + corner_.y}};
  }

  template <typename Visit>
  void scan(const Prepared& prepared, int lane, uint32_t number, const Visit& visit) const {
    const EdgeFunctions<lanes>& edges = prepared.edges;
    const int steps = viewport_.stepsPerPixel();
    const int left = prepared.columns.first[lane] & -blockPixels_;
    const int width = prepared.columns.last[lane] - left;
    const int top = prepared.rows.first[lane];
    const DepthPlane plane = prepared.planes[lane].offsetBy(items_[triangles_[number].item].depthOffset);
    const Floats<lanes> fromOrigin = pixelX_ + static_cast<float>(left - prepared.columns.first[lane]);

    const Floats<lanes> blockWidth = Floats<lanes>{} + static_cast<float>(blockPixels_);
    std::array<Ints<lanes>, 3> atLeft;
    std::array<Ints<lanes>, 3> byBlock;
    std::array<Ints<lanes>, 3> byRow;
#pragma GCC unroll 3
    for (size_t i = 0; i < 3; ++i) {
      atLeft[i] = edges.atOrigin[i][lane] + edges.byX[i][lane] * gridX_ + edges.byY[i][lane] * gridY_;
      byBlock[i] = Ints<lanes>{} + edges.byX[i][lane] * steps * blockPixels_;
      byRow[i] = Ints<lanes>{} + edges.byY[i][lane] * steps;
    }

    const int samples = viewport_.samples;
    const int rows = prepared.rows.last[lane] - top + 1;
    const bool isWide = width > 6 * blockPixels_;
    Floats<lanes> down = pixelY_;
    for (int row = 0, start = (top * tileSide + left) * samples; row < rows;
         ++row, start += tileSide * samples) {
      std::array<Ints<lanes>, 3> values = atLeft;
      Floats<lanes> across = fromOrigin;
      ivec2 span(0, width);
      if (isWide) {
        span = spanOfRow(edges, lane, row, width);
        across += static_cast<float>(span[0]);
#pragma GCC unroll 3
        for (size_t i = 0; i < 3; ++i) values[i] += edges.byX[i][lane] * steps * span[0];
      }
      const Floats<lanes> rowDepth = plane.atOrigin + plane.slope.y * down;
      const int last = start + span[1] * samples;
      for (int sample = start + span[0] * samples; sample <= last; sample += lanes, across += blockWidth) {
        const Floats<lanes> depth = greatest(Floats<lanes>{}, rowDepth + plane.slope.x * across);
        visit(number, sample, (values[0] | values[1] | values[2]) >= 0, depth);
        stepEdges(values, byBlock);
      }
      stepEdges(atLeft, byRow);
      down += 1;
    }
  }

  static void stepEdges(std::array<Ints<lanes>, 3>& values, const std::array<Ints<lanes>, 3>& by) {
    values[0] += by[0];
    values[1] += by[1];
    values[2] += by[2];
  }

  /// The first block and the last pixel that may be covered in a row, from 0 to `last`. It spares a long thin
  /// triangle the scan of its whole box.
  ivec2 spanOfRow(const EdgeFunctions<lanes>& edges, int lane, int row, int last) const {
    const auto ofLane = [&](const std::array<Ints<lanes>, 3>& values) {
      return Int4{values[0][lane], values[1][lane], values[2][lane], 0};
    };
    const Int4 byPixel = ofLane(edges.byX) * viewport_.stepsPerPixel();
    const Int4 byRow = ofLane(edges.byY) * viewport_.stepsPerPixel();
    const Int4 most =
        ofLane(edges.atOrigin) + byRow * row + greatest(byPixel, Int4{}) + greatest(byRow, Int4{});
    const Float4 crossing = -toFloats<4>(most) / toFloats<4>(byPixel);
    const Float4 end = Float4{} + static_cast<float>(last);
    const Float4 from = byPixel > 0 ? least(greatest(crossing, Float4{}), end) : 0;
    const Float4 to = byPixel < 0 ? least(greatest(crossing + 1, Float4{}), end) : end;
    return {static_cast<int>(std::max({from[0], from[1], from[2]})) & -blockPixels_,
            std::min({to[0], to[1], to[2]})};
  }

  std::span<const Item> items_;
  std::span<const BinnedTriangle> triangles_;
  ivec2 corner_;
  Viewport viewport_;
  int blockPixels_;
  TriangleSetup<lanes> setup_;
  /// Where a block's samples lie: in steps of the edge functions, and in pixels.
  Ints<lanes> gridX_{};
  Ints<lanes> gridY_{};
  Floats<lanes> pixelX_{};
  Floats<lanes> pixelY_{};
};

}  // namespace headlight::raster
