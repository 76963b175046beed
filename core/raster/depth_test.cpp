#include "core/raster/depth_test.h"

#include "core/raster/scan.h"

namespace headlight::raster {

void drawSolidTriangles(std::span<const Item> items, const Viewport& viewport, Tile& tile) {
  const int samples = tilePixels * viewport.samples;
  tile.depths.resize(static_cast<size_t>(samples));
  tile.owners.resize(tile.depths.size());
  vectorised([&]<int lanes> {
    float* const depths = tile.depths.data();
    int32_t* const owners = tile.owners.data();
    for (int sample = 0; sample < samples; sample += lanes) {
      storeLanes(Floats<lanes>{} + 1, depths + sample);
      storeLanes(Ints<lanes>{} + Tile::nothing, owners + sample);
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
    for (const BinnedTriangle binned : tile.triangles) {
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
