#pragma once

#include <array>

#include "core/base/parallel.h"
#include "core/image/image.h"

// What the block-compressed formats share.
namespace headlight {

/// 4 × 4 pixels, row by row.
using PixelBlock = std::array<Pixel, 16>;

inline glm::u64vec2 blockCounts(ivec2 size) {
  return (size + 3) / 4;
}

/// An image of the blocks that `decode(number)` gives, row by row. Several threads call it.
template <typename Decode>
Image imageOfBlocks(ivec2 size, const Decode& decode) {
  Image image(size, true);
  const glm::u64vec2 counts = blockCounts(size);
  parallelFor(counts.y, [&](size_t row) {
    for (size_t column = 0; column < counts.x; ++column) {
      const PixelBlock block = decode(row * counts.x + column);
      for (size_t i = 0; i < block.size(); ++i) {
        const ivec2 at(column * 4 + i % 4, row * 4 + i / 4);
        if (at.x < size.x && at.y < size.y) image.at(at.x, at.y) = block[i];
      }
    }
  });
  return image;
}

/// An image of two channels holds the x and y of normals.
inline Pixel withNormalZ(uint8_t x, uint8_t y) {
  const vec2 tilt = vec2(x, y) / 127.5F - 1.0F;
  return {x, y, toPixel(vec4(0.5F + 0.5F * std::sqrt(std::max(1 - glm::dot(tilt, tilt), 0.0F)))).r, 255};
}

}  // namespace headlight
