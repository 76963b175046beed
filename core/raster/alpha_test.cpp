#include "core/raster/alpha_test.h"

#include "core/raster/scan.h"

namespace headlight::raster {

void AlphaTest::propose(std::span<const Item> items, const Viewport& viewport, const VisibilityBuffer& buffer,
                        Tile& tile) {
  tile.fragments.clear();
  depths_.clear();
  const int samples = viewport.samples;
  const auto addFragments = [&](uint32_t triangle, int firstSample, const Int4& isInside,
                                const Float4& newDepth) {
    Float4 depth;
    loadLanes(depth, buffer.depths.data() + firstSample);
    const unsigned shown = bitsOf(isInside & (newDepth <= depth));
    if (shown == 0) return;
    for (int lane = 0; lane < 4; lane += samples) {
      const unsigned mask = samples == 4 ? shown : shown >> lane & 1;
      if (mask == 0) continue;
      tile.fragments.push_back(
          {triangle, static_cast<uint16_t>((firstSample + lane) / samples), static_cast<uint16_t>(mask)});
      depths_.push_back({newDepth[lane], newDepth[1], newDepth[2], newDepth[3]});
    }
  };
  Scanner<4> scanner(items, tile, viewport);
  while (next_ < tile.triangles.size() && tile.fragments.size() < tilePixels)
    scanner.scanSome(next_, true, addFragments);
}

void AlphaTest::accept(std::span<const uint8_t> isKept, const Viewport& viewport, const Tile& tile,
                       VisibilityBuffer& buffer) const {
  const auto samples = static_cast<size_t>(viewport.samples);
  for (size_t i = 0; i < tile.fragments.size(); ++i) {
    const Fragment fragment = tile.fragments[i];
    const auto owner = static_cast<int32_t>(fragment.triangle);
    for (size_t sample = 0; sample < samples && isKept[i] != 0; ++sample) {
      const size_t at = fragment.pixel * samples + sample;
      const float depth = depths_[i][sample];
      // A solid triangle that is due later must not win a tie for having been drawn first.
      const bool wins = std::pair(depth, owner) < std::pair(buffer.depths[at], buffer.owners[at]);
      if (!wins || (fragment.samples >> sample & 1) == 0) continue;
      buffer.depths[at] = depth;
      buffer.owners[at] = owner;
    }
  }
}

}  // namespace headlight::raster
