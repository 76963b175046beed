#pragma once

#include <vector>

#include "core/gl/objects.h"

namespace headlight {

/// Tiles of one size that cover a picture with little to spare. They keep the targets' memory small, and make
/// pictures past the driver's limit possible.
struct Tiles {
  ivec2 size;
  std::vector<ivec2> corners;

  static constexpr int usualSide = 2048;

  /// A tile is drawn at `scale` times its size, and then has at most `mostSide` pixels a side.
  explicit Tiles(ivec2 picture, int scale = 1, int mostSide = usualSide) {
    const int side = std::min(mostSide, gl::integer(GL_MAX_RENDERBUFFER_SIZE)) / scale;
    const ivec2 count = (picture + side - 1) / side;
    size = (picture + count - 1) / count;
    for (int y = 0; y < picture.y; y += size.y) {
      for (int x = 0; x < picture.x; x += size.x) corners.emplace_back(x, y);
    }
  }
};

}  // namespace headlight
