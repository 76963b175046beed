#pragma once

#include <vector>

#include "core/base/math.h"

namespace headlight {

/// A rectangle of a picture, in pixels from its top left.
struct Tile {
  ivec2 corner;
  ivec2 size;
};

constexpr int usualTileSide = 2048;

/// Covers a picture with little to spare. The first tile is the largest. Tiles keep the memory for samples
/// small, and make pictures past a driver's limit possible.
inline std::vector<Tile> tilesOf(ivec2 picture, int mostSide) {
  const ivec2 count = (picture + mostSide - 1) / mostSide;
  const ivec2 size = (picture + count - 1) / count;
  std::vector<Tile> tiles;
  for (ivec2 corner(0); corner.y < picture.y; corner.y += size.y) {
    for (corner.x = 0; corner.x < picture.x; corner.x += size.x)
      tiles.push_back({corner, glm::min(size, picture - corner)});
  }
  return tiles;
}

}  // namespace headlight
