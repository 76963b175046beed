#pragma once

#include "core/raster/viewport.h"

namespace headlight::raster {

/// A triangle in each lane. For each corner: x, y, z and w in clip space.
template <int lanes>
using ClipTriangles = std::array<std::array<Floats<lanes>, 4>, 3>;

/// A convex polygon in clip space. Each of six planes can add a corner, and rounding a few more.
struct Polygon {
  std::array<Float4, 16> corners;
  size_t count;
};

/// Each set has a bit for each lane. A triangle that touches a plane, or that is not finite, is in neither.
struct FrustumTest {
  unsigned inside;
  /// These triangles lie wholly beyond one plane.
  unsigned outside;
};

template <int lanes>
FrustumTest testFrustum(const ClipTriangles<lanes>& triangles, const Viewport& viewport) {
  const float depthRoom = viewport.clampsDepth ? HUGE_VALF : 0;
  Ints<lanes> isInside = Ints<lanes>{} - 1;
#pragma GCC unroll 3
  for (const auto& [x, y, z, w] : triangles) {
    isInside &=
        (greatest(x, -x) < w) & (greatest(y, -y) < w) & (greatest(z, -z) < w + depthRoom) & (w < HUGE_VALF);
  }
  const unsigned inside = bitsOf(isInside);
  if (inside == (1U << lanes) - 1) return {inside, 0};
  const auto& [a, b, c] = triangles;
  Ints<lanes> isOutside{};
  for (size_t axis = 0; axis < (viewport.clampsDepth ? 2 : 3); ++axis) {
    isOutside |= ((a[axis] > a[3]) & (b[axis] > b[3]) & (c[axis] > c[3])) |
                 ((a[axis] < -a[3]) & (b[axis] < -b[3]) & (c[axis] < -c[3]));
  }
  return {inside, bitsOf(isOutside)};
}

/// What lies in the frustum, by Sutherland and Hodgman (1974). Every corner has w > 0 and lands within the
/// viewport. Nothing is left of a triangle that is not finite.
void clipToFrustum(const std::array<Float4, 3>& clip, const Viewport& viewport, Polygon& result);

}  // namespace headlight::raster
