#include "core/data_set/surface_points.h"

#include "core/base/hash.h"

namespace headlight {

std::vector<SeenPoint> pickSurfacePoints(const Image& picture, const AovImage& positions, size_t most) {
  const ivec2 size = picture.size();
  const auto isCovered = [&](ivec2 at) {
    return positions.pointAt(indexIn(size, glm::clamp(at, ivec2(0), size - 1))) !=
           vec3(positions.aov->nothing);
  };
  // A pixel on the silhouette has some of the background's colour.
  std::vector<ivec2> inner;
  std::vector<ivec2> outer;
  for (ivec2 at(0); at.y < size.y; ++at.y) {
    for (at.x = 0; at.x < size.x; ++at.x) {
      if (!isCovered(at)) continue;
      const bool isInner = isCovered(at + ivec2(1, 0)) && isCovered(at - ivec2(1, 0)) &&
                           isCovered(at + ivec2(0, 1)) && isCovered(at - ivec2(0, 1));
      (isInner ? inner : outer).push_back(at);
    }
  }
  // Dots and wires have next to no inside.
  if (inner.size() < outer.size() / 4) inner.insert(inner.end(), outer.begin(), outer.end());

  std::vector<SeenPoint> points(std::min(most, inner.size()));
  for (size_t i = 0; i < points.size(); ++i) {
    const size_t first = i * inner.size() / points.size();
    const ivec2 at = inner[first + scramble(i) % ((i + 1) * inner.size() / points.size() - first)];
    points[i] = {positions.pointAt(indexIn(size, at)), picture.at(at.x, at.y), at};
  }
  return points;
}

}  // namespace headlight
