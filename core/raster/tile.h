#pragma once

#include <algorithm>

#include "core/raster/binning.h"

namespace headlight::raster {

/// What one triangle covers of one pixel. It is shaded once, as in multisampling.
struct Fragment {
  /// Among its tile's.
  uint32_t triangle;
  /// Row by row, in its tile.
  uint16_t pixel;
  /// A bit for each.
  uint16_t samples;

  ivec2 position() const { return {pixel % tileSide, pixel / tileSide}; }
};

/// A square of the viewport with its visibility buffer: for each sample, the nearest triangle and its depth.
struct Tile {
  static constexpr int32_t nothing = -1;

  ivec2 corner{0};
  std::vector<BinnedTriangle> triangles;
  std::vector<float> depths;
  /// Indices of `triangles`, or `nothing`.
  std::vector<int32_t> owners;
  /// What is to be shaded next, in the order of the triangles.
  std::vector<Fragment> fragments;

  /// The first fragment after this one that is of another item.
  auto endOfItem(std::vector<Fragment>::const_iterator first) const {
    return std::partition_point(first, fragments.end(), [&](const Fragment& fragment) {
      return triangles[fragment.triangle].item == triangles[first->triangle].item;
    });
  }

  /// Less than a whole tile at the viewport's edges.
  ivec2 sizeIn(const Viewport& viewport) const { return glm::min(viewport.size - corner, tileSide); }
};

}  // namespace headlight::raster
