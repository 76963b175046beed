#pragma once

#include "core/raster/setup.h"

namespace headlight::raster {

/// A surface's depth over the window.
struct DepthPlane {
  /// The depth at the corner of the pixel that the plane is measured from.
  float atOrigin = 0;
  vec2 slope{0};

  /// A unit is a step of a 24-bit depth buffer.
  DepthPlane offsetBy(DepthOffset offset) const {
    return {atOrigin + (offset.factor * largest(glm::abs(slope)) + offset.units * 0x1p-24F), slope};
  }
};

/// A DepthPlane for the triangle in each lane.
template <int lanes>
class DepthPlanes {
 public:
  DepthPlanes(const WindowTriangles<lanes>& triangles, const Ints<lanes>& originX,
              const Ints<lanes>& originY) {
    const auto& x = triangles.x.exact;
    const auto& y = triangles.y.exact;
    const auto& z = triangles.depth;
    const Floats<lanes> doubleArea = (x[1] - x[0]) * (y[2] - y[0]) - (y[1] - y[0]) * (x[2] - x[0]);
    // A triangle may have an area only once it is snapped, and none here.
    byX_ = doubleArea == 0 ? 0 : ((z[1] - z[0]) * (y[2] - y[0]) - (z[2] - z[0]) * (y[1] - y[0])) / doubleArea;
    byY_ = doubleArea == 0 ? 0 : ((z[2] - z[0]) * (x[1] - x[0]) - (z[1] - z[0]) * (x[2] - x[0])) / doubleArea;
    atOrigin_ = z[0] + (byX_ * (toFloats<lanes>(originX) - x[0]) + byY_ * (toFloats<lanes>(originY) - y[0]));
  }

  DepthPlane operator[](int lane) const { return {atOrigin_[lane], {byX_[lane], byY_[lane]}}; }

 private:
  Floats<lanes> atOrigin_;
  Floats<lanes> byX_;
  Floats<lanes> byY_;
};

}  // namespace headlight::raster
