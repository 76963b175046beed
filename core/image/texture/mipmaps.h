#pragma once

#include "core/image/texture/texture_image.h"

namespace headlight {

/// Each level is half the size of the one before, rounded down, and at least 1.
inline ivec2 mipmapSize(ivec2 size, int level) {
  return glm::max(size >> level, 1);
}

/// The first level that has at most `mostSide` pixels a side.
inline int firstLevelWithin(ivec2 size, int mostSide) {
  int level = 0;
  while (largest(size) >> level > mostSide) ++level;
  return level;
}

/// How texels are averaged: as the numbers that they are, or as the light that they stand for in sRGB.
enum class Filtering { AsStored, InLinearLight };

/// Hands on the image and all its mipmaps in bands, so that no level has to be in memory whole. Each pixel is
/// the mean of the four that it covers in the level before.
void forEachMipmapBand(const TextureImage& image, Filtering filtering,
                       const std::function<void(int level, int top, std::span<const Pixel> rows)>& sink);

}  // namespace headlight
