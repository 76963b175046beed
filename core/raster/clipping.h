#pragma once

#include "core/raster/viewport.h"

namespace headlight::raster {

/// Convex, in clip space. Each of six planes can add a corner, and rounding a few more.
struct Polygon {
  std::array<Float4, 16> corners;
  size_t count;
};

/// False also for a triangle that touches a plane, or that is not finite.
inline bool isInsideFrustum(const std::array<Float4, 3>& clip, const Viewport& viewport) {
  const Float4 unbounded = {0, 0, viewport.clampsDepth ? HUGE_VALF : 0, HUGE_VALF};
  const auto isInside = [&](Float4 p) { return greatest(p, -p) < unbounded + p[3]; };
  return !anyLane(~(isInside(clip[0]) & isInside(clip[1]) & isInside(clip[2])));
}

/// What lies in the frustum, by Sutherland and Hodgman (1974). Every corner has w > 0 and lands within the
/// viewport. Nothing is left of a triangle that is not finite.
void clipToFrustum(const std::array<Float4, 3>& clip, const Viewport& viewport, Polygon& result);

}  // namespace headlight::raster
