#include "core/raster/assembly.h"

namespace headlight::raster {
namespace {

Float4 movedOnScreen(const Item& item, Float4 clip, vec2 radii) {
  return clip + toLanes(vec4(radii * item.strokeRadius * clip[3], 0, 0));
}

Triangle pieceOfPoint(const Item& item, uint32_t vertex, size_t piece) {
  constexpr std::array<vec2, 6> hexagon = {
      {{-1, 0}, {-0.5, 0.866}, {-0.5, -0.866}, {0.5, 0.866}, {0.5, -0.866}, {1, 0}}};
  const Float4 centre = item.meshToClip.point(item.positions[vertex]);
  const auto corner = [&](size_t i) { return movedOnScreen(item, centre, hexagon[piece + i]); };
  return {{vertex, vertex, vertex}, {corner(0), corner(1), corner(2)}};
}

Triangle pieceOfLine(const Item& item, uint32_t first, uint32_t second, size_t piece) {
  Float4 a = item.meshToClip.point(item.positions[first]);
  Float4 b = item.meshToClip.point(item.positions[second]);
  // An end behind the near plane has no place on the screen, so it is moved up to that plane.
  const vec2 pastNear(a[2] + a[3], b[2] + b[3]);
  if (largest(pastNear) <= 0) return {};
  const Float4 crossing = a + (b - a) * (pastNear.x / (pastNear.x - pastNear.y));
  if (pastNear.x < 0) a = crossing;
  if (pastNear.y < 0) b = crossing;
  vec2 along = (vec2(b[0], b[1]) / b[3] - vec2(a[0], a[1]) / a[3]) / item.strokeRadius;
  along = glm::dot(along, along) > 0 ? glm::normalize(along) : vec2(1, 0);
  const vec2 across(-along.y, along.x);
  return {{first, second, piece == 0 ? first : second},
          {movedOnScreen(item, a, across - along), movedOnScreen(item, b, along - across),
           piece == 0 ? movedOnScreen(item, a, -along - across) : movedOnScreen(item, b, along + across)}};
}

}  // namespace

Triangle assembleStroke(const Item& item, size_t triangle) {
  if (item.topology == Topology::Points) return pieceOfPoint(item, item.indices[triangle / 4], triangle % 4);
  const uint32_t* ends = &item.indices[triangle / 2 * 2];
  return pieceOfLine(item, ends[0], ends[1], triangle % 2);
}

}  // namespace headlight::raster
