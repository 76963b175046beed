#pragma once

#include <algorithm>

#include "core/raster/binning.h"

namespace headlight::raster {

/// What one triangle covers of one pixel. It is shaded once, as in multisampling.
struct Fragment {
  /// The triangle's index among its tile's.
  uint32_t triangle;
  /// The pixel's index in its tile, row by row.
  uint16_t pixel;
  /// There is a bit for each sample that is covered.
  uint16_t samples;

  ivec2 position() const { return {pixel % tileSide, pixel / tileSide}; }
};

/// For each of a tile's samples, row by row and pixel by pixel: the nearest triangle and its depth.
struct VisibilityBuffer {
  static constexpr int32_t nothing = -1;

  alignas(64) std::array<float, 4 * tilePixels> depths;
  /// Indices of the tile's triangles, or `nothing`.
  alignas(64) std::array<int32_t, 4 * tilePixels> owners;
};

/// A square of the viewport.
struct Tile {
  ivec2 corner{0};
  std::vector<BinnedTriangle> triangles;
  /// What is to be shaded next, in the order of the triangles.
  std::vector<Fragment> fragments;

  /// The first fragment after this one that is of another item.
  auto endOfItem(std::vector<Fragment>::const_iterator first) const {
    return std::partition_point(first, fragments.end(), [&](const Fragment& fragment) {
      return triangles[fragment.triangle].item == triangles[first->triangle].item;
    });
  }

  /// A tile is cut short at the viewport's edges.
  ivec2 sizeIn(const Viewport& viewport) const { return glm::min(viewport.size - corner, tileSide); }
};

}  // namespace headlight::raster
