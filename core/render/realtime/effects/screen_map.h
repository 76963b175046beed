#pragma once

#include "core/render/view.h"

namespace headlight {

/// A map that covers the whole picture at a resolution of its own.
struct ScreenMap {
  /// Pixels for each texel, along a side.
  double reduction;
  ivec2 size;
  Window window;

  ScreenMap(dvec2 picture, double pixelsPerTexel)
      : reduction(pixelsPerTexel),
        size(glm::ceil(picture / reduction)),
        window{(picture - dvec2(size) * reduction) / 2.0, dvec2(size) * reduction} {}

  /// Returns a texel's size on the image plane.
  dvec2 texelSize(const View& view) const { return reduction / view.lens().focalLength; }

  /// The matrix takes a point in view space to its x and y in texels, with the width of a texel there as z.
  dmat4 fromView(const View& view) const {
    dmat4 matrix = scaling(dvec3(dvec2(size) / 2.0, 1)) * translation({1, 1, 0}) * view.viewToClip(window);
    for (int column = 0; column < 4; ++column) matrix[column].z = matrix[column].w * texelSize(view).y;
    return matrix;
  }
};

}  // namespace headlight
