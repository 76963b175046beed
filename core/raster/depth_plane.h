#pragma once

#include "core/raster/setup.h"

namespace headlight::raster {

/// A surface's depth over the window.
struct DepthPlane {
  /// At the corner of the pixel that it is measured from.
  float atOrigin = 0;
  vec2 slope{0};

  static DepthPlane through(const WindowTriangle& triangle, ivec2 originPixel) {
    const Float4 a = triangle.exact[0];
    const Float4 ab = triangle.exact[1] - a;
    const Float4 ac = triangle.exact[2] - a;
    const float doubleArea = ab[0] * ac[1] - ab[1] * ac[0];
    // Only snapping may have given it an area.
    if (doubleArea == 0) return {a[2]};
    const vec2 slope = vec2(ab[2] * ac[1] - ac[2] * ab[1], ac[2] * ab[0] - ab[2] * ac[0]) / doubleArea;
    return {a[2] + glm::dot(slope, vec2(originPixel) - vec2(a[0], a[1])), slope};
  }

  /// A unit is a step of a 24-bit depth buffer.
  DepthPlane offsetBy(DepthOffset offset) const {
    return {atOrigin + (offset.factor * largest(glm::abs(slope)) + offset.units * 0x1p-24F), slope};
  }
};

}  // namespace headlight::raster
