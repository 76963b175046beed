#include "core/raster/depth_test.h"

#include "core/raster/scan.h"

namespace headlight::raster {

void drawSolidTriangles(std::span<const Item> items, const Viewport& viewport, const Tile& tile,
                        VisibilityBuffer& buffer) {
  const int samples = tilePixels * viewport.samples;
  vectorised([&]<int lanes> {
    float* const depths = buffer.depths.data();
    int32_t* const owners = buffer.owners.data();
    for (int sample = 0; sample < samples; sample += lanes) {
      storeLanes(Floats<lanes>{} + 1, depths + sample);
      storeLanes(Ints<lanes>{} + VisibilityBuffer::nothing, owners + sample);
    }

    const Scanner<lanes> scanner(viewport, tile.corner);
    Ints<lanes> newOwner{};
    const auto keepNearer = [&](int sample, const Ints<lanes>& isInside, const Floats<lanes>& newDepth) {
      Floats<lanes> depth;
      Ints<lanes> owner;
      loadLanes(depth, depths + sample);
      loadLanes(owner, owners + sample);
      const Ints<lanes> wins = isInside & (newDepth < depth);
      storeLanes(wins ? newDepth : depth, depths + sample);
      storeLanes(wins ? newOwner : owner, owners + sample);
    };
    for (size_t i = 0; i < tile.triangles.size(); ++i) {
      // A tile's triangles lie all over a mesh's memory, so they are asked for well ahead.
      if (i + 24 < tile.triangles.size()) {
        prefetchIndices(items[tile.triangles[i + 24].item], tile.triangles[i + 24].triangle);
        const Item& later = items[tile.triangles[i + 8].item];
        prefetchCorners(later, tile.triangles[i + 8].triangle, later.positions);
      }
      const BinnedTriangle binned = tile.triangles[i];
      const Item& item = items[binned.item];
      if (!item.isCutOut) {
        forEachWindowTriangle(item, binned.triangle, viewport, [&](const WindowTriangle& triangle) {
          scanner.scan(triangle, item.depthOffset, keepNearer);
        });
      }
      newOwner += 1;
    }
  });
}

}  // namespace headlight::raster
