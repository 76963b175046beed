#include "core/raster/fragments.h"

#include <numeric>

namespace headlight::raster {
namespace {

// These two return the end of the fragments that they list.

Fragment* listWithOneSample(const int32_t* owners, Fragment* out) {
  for (uint16_t pixel = 0; pixel < tilePixels; ++pixel) {
    *out = {static_cast<uint32_t>(owners[pixel]), pixel, 1};  // A branch could not be predicted.
    out += owners[pixel] != VisibilityBuffer::nothing ? 1 : 0;
  }
  return out;
}

template <int lanes>
Fragment* listWithFourSamples(const int32_t* owners, Fragment* out) {
  constexpr int stretch = 64;
  const Ints<lanes> bit = 1 << (laneNumbers<lanes>() & 3);
  for (int start = 0; start < 4 * tilePixels; start += stretch, owners += stretch) {
    // For each sample, the bits of all in its pixel that have its owner. The first of them stands for the
    // rest.
    std::array<int32_t, stretch> alike;
    uint64_t firsts = 0;
#pragma GCC unroll 8
    for (int i = 0; i < stretch; i += lanes) {
      Ints<lanes> own;
      loadLanes(own, owners + i);
      Ints<lanes> same = bit;
      Ints<lanes> other = own;
      Ints<lanes> otherBit = bit;
#pragma GCC unroll 3
      for (int turn = 1; turn < 4; ++turn) {
        other = rotatedInFours(other);
        otherBit = rotatedInFours(otherBit);
        same |= (own == other) & otherBit;
      }
      storeLanes(same, alike.data() + i);
      firsts |= uint64_t{bitsOf(((same & (bit - 1)) == 0) & (own != VisibilityBuffer::nothing))} << i;
    }
    forEachBit(firsts, [&](int i) {
      *out++ = {static_cast<uint32_t>(owners[i]), static_cast<uint16_t>((start + i) >> 2),
                static_cast<uint16_t>(alike.data()[i])};
    });
  }
  return out;
}

}  // namespace

void gatherVisibleFragments(const Viewport& viewport, const VisibilityBuffer& buffer, Tile& tile) {
  std::array<Fragment, 4 * tilePixels + 1> byPixel;
  Fragment* end = nullptr;
  vectorised([&]<int lanes> {
    end = viewport.samples == 4 ? listWithFourSamples<lanes>(buffer.owners.data(), byPixel.data())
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
