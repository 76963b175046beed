#include "core/raster/clipping.h"

namespace headlight::raster {
namespace {

/// Clipping works in doubles, since a corner may lie millions of pictures away.
struct PrecisePolygon {
  std::array<dvec4, std::tuple_size_v<decltype(Polygon::corners)>> corners;
  size_t count = 0;

  void add(const dvec4& corner) {
    if (count < corners.size()) corners[count++] = corner;
  }
};

/// Keeps what has side × p[axis] ≤ w.
PrecisePolygon clippedToPlane(const PrecisePolygon& polygon, int axis, double side) {
  const auto distanceOf = [&](const dvec4& p) { return p.w - side * p[axis]; };
  // An edge is always cut from its inner end, so that two triangles that share it get the same point.
  const auto crossing = [&](const dvec4& inside, const dvec4& outside) {
    return inside + (outside - inside) * (distanceOf(inside) / (distanceOf(inside) - distanceOf(outside)));
  };
  PrecisePolygon kept;
  for (size_t i = 0; i < polygon.count; ++i) {
    const dvec4& from = polygon.corners[i];
    const dvec4& to = polygon.corners[(i + 1) % polygon.count];
    const bool startsInside = distanceOf(from) >= 0;
    if (startsInside) kept.add(from);
    if (startsInside != (distanceOf(to) >= 0))
      kept.add(startsInside ? crossing(from, to) : crossing(to, from));
  }
  return kept;
}

}  // namespace

void clipToFrustum(const std::array<Float4, 3>& clip, const Viewport& viewport, Polygon& result) {
  result.count = 0;
  PrecisePolygon polygon;
  for (const Float4 p : clip) {
    polygon.add({p[0], p[1], p[2], p[3]});
    if (!isFinite(polygon.corners[polygon.count - 1])) return;
  }
  for (int axis = viewport.clampsDepth ? 1 : 2; axis >= 0; --axis) {
    for (const double side : {-1.0, 1.0}) polygon = clippedToPlane(polygon, axis, side);
  }
  for (size_t i = 0; i < polygon.count; ++i) {
    const vec4 p(polygon.corners[i]);
    if (p.w > 0) result.corners[result.count++] = toLanes({glm::clamp(vec2(p), -p.w, p.w), p.z, p.w});
  }
}

}  // namespace headlight::raster
