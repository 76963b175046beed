#pragma once

#include "core/raster/tile.h"

namespace headlight::raster {

/// The perspective-correct weights of a triangle's corners, in the first three lanes. They come from
/// homogeneous coordinates (Olano and Greer 1997), so they hold whether or not the triangle was clipped.
class Barycentrics {
 public:
  /// Points are measured from a pixel nearby, which keeps floats exact enough for a tiny triangle.
  Barycentrics(const Triangle& triangle, ivec2 originPixel, const Viewport& viewport) {
    const dvec2 halfSize = dvec2(viewport.size) / 2.0;
    const auto fromOrigin = [&](Float4 clip) {
      return dvec3(dvec2(clip[0], clip[1]) * halfSize + (halfSize - dvec2(originPixel)) * double{clip[3]},
                   clip[3]);
    };
    const dvec3 a = fromOrigin(triangle.clip[0]);
    const dvec3 b = fromOrigin(triangle.clip[1]);
    const dvec3 c = fromOrigin(triangle.clip[2]);
    const dmat3 edges(glm::cross(b, c), glm::cross(c, a), glm::cross(a, b));
    const dvec3 sum = edges[0] + edges[1] + edges[2];
    const double scale = largest(glm::abs(sum));
    if (!(scale > 0)) return;
    const double shrinking = 1 / scale;
    const auto row = [&](int i) {
      return toLanes(dvec4(edges[0][i], edges[1][i], edges[2][i], sum[i]) * shrinking);
    };
    byX_ = row(0);
    byY_ = row(1);
    atOrigin_ = row(2);
  }

  /// In pixels from the origin's corner.
  Float4 at(vec2 point) const {
    const Float4 weights = atOrigin_ + byX_ * point.x + byY_ * point.y;
    return weights / weights[3];
  }

 private:
  /// The last lane has the sum of the others.
  Float4 atOrigin_ = {1, 1, 1, 3};
  Float4 byX_ = {};
  Float4 byY_ = {};
};

/// For each set of samples, the point in the pixel where GLSL's `centroid` values are taken: the centre if
/// all are covered, and else the first that is.
inline std::array<vec2, 16> centroidsOf(const Viewport& viewport) {
  std::array<vec2, 16> points{};
  for (unsigned samples = 1; samples < 15; ++samples) {
    const int first = std::countr_zero(samples);
    points[samples] = vec2(viewport.sampleX[first], viewport.sampleY[first]) / float{subpixels};
  }
  points[15] = vec2(0.5);
  return points;
}

}  // namespace headlight::raster
