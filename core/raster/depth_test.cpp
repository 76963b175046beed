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

    const auto keepNearer = [=](uint32_t triangle, int sample, const Ints<lanes>& isInside,
                                const Floats<lanes>& newDepth) {
      Floats<lanes> depth;
      Ints<lanes> owner;
      loadLanes(depth, depths + sample);
      loadLanes(owner, owners + sample);
      const Ints<lanes> wins = isInside & (newDepth < depth);
      storeLanes(wins ? newDepth : depth, depths + sample);
      storeLanes(wins ? static_cast<int32_t>(triangle) : owner, owners + sample);
    };
    Scanner<lanes> scanner(items, tile, viewport);
    for (size_t next = 0; next < tile.triangles.size();) scanner.scanSome(next, false, keepNearer);
  });
}

}  // namespace headlight::raster
