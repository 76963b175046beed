#pragma once

#include "core/film/aov.h"

namespace headlight {

/// A point of a surface, as one picture shows it.
struct SeenPoint {
  vec3 position;
  Pixel color;
  ivec2 pixel;
};

/// Picks up to `most` points, spread evenly over what a picture shows. `positions` is its position pass.
std::vector<SeenPoint> pickSurfacePoints(const Image& picture, const AovImage& positions, size_t most);

}  // namespace headlight
