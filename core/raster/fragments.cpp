#include "core/raster/fragments.h"

#include <numeric>

namespace headlight::raster {
namespace {

// These two write a fragment whether or not it counts, since a branch could not be predicted. They return
// the end of those that do.

Fragment* listWithOneSample(const int32_t* owners, Fragment* out) {
  for (uint16_t pixel = 0; pixel < tilePixels; ++pixel) {
    *out = {static_cast<uint32_t>(owners[pixel]), pixel, 1};
    out += owners[pixel] != VisibilityBuffer::nothing ? 1 : 0;
  }
  return out;
}

Fragment* listWithFourSamples(const int32_t* owners, Fragment* out) {
  for (uint16_t pixel = 0; pixel < tilePixels; ++pixel, owners += 4) {
    Int4 own;
    loadLanes(own, owners);
    const auto turned = [](Int4 v) { return Int4{v[1], v[2], v[3], v[0]}; };
    // For each sample, the bits of all that have its owner.
    constexpr Int4 bits = {1, 2, 4, 8};
    const Int4 alike = bits | ((own == turned(own)) & turned(bits)) |
                       ((own == turned(turned(own))) & turned(turned(bits))) |
                       ((own == turned(turned(turned(own)))) & turned(turned(turned(bits))));
    const Int4 isFirst = ((alike & (bits - 1)) == 0) & (own != VisibilityBuffer::nothing);
#pragma GCC unroll 4
    for (int sample = 0; sample < 4; ++sample) {
      *out = {static_cast<uint32_t>(owners[sample]), pixel, static_cast<uint16_t>(alike[sample])};
      out -= isFirst[sample];
    }
  }
  return out;
}

}  // namespace

void gatherVisibleFragments(const Viewport& viewport, const VisibilityBuffer& buffer, Tile& tile) {
  std::array<Fragment, 4 * tilePixels + 1> byPixel;
  Fragment* end = nullptr;
  vectorised([&]<int> {
    end = viewport.samples == 4 ? listWithFourSamples(buffer.owners.data(), byPixel.data())
                                : listWithOneSample(buffer.owners.data(), byPixel.data());
  });
  const std::span<const Fragment> found(byPixel.data(), end);

  // A counting sort, so that each triangle's attributes are set up once.
  std::vector<uint32_t> next(tile.triangles.size());
  for (const Fragment& fragment : found) ++next[fragment.triangle];
  std::exclusive_scan(next.begin(), next.end(), next.begin(), 0U);
  tile.fragments.resize(found.size());
  for (const Fragment& fragment : found) tile.fragments[next[fragment.triangle]++] = fragment;
}

}  // namespace headlight::raster
