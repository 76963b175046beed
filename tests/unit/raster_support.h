#pragma once

#include <memory>
#include <numeric>

#include "core/raster/depth_test.h"

namespace headlight::tests {

/// Runs the visibility stage on a list of corners, and calls `visit(item, tile, buffer)` for each tile that
/// it draws.
template <typename Visit>
void rasterize(const std::vector<vec3>& corners, raster::Item item, const raster::Viewport& viewport,
               const Visit& visit) {
  std::vector<uint32_t> indices(corners.size());
  std::iota(indices.begin(), indices.end(), 0U);
  item.positions = corners.data();
  item.indices = indices;
  raster::Bins bins;
  bins.fill({&item, 1}, viewport);
  const auto buffer = std::make_unique<raster::VisibilityBuffer>();
  for (const ivec2 corner : bins.cornersOfUsedTiles()) {
    raster::Tile tile{.corner = corner};
    bins.collect(corner, tile.triangles);
    raster::drawSolidTriangles({&item, 1}, viewport, tile, *buffer);
    visit(item, tile, *buffer);
  }
}

}  // namespace headlight::tests
