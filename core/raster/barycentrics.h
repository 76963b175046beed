#pragma once

#include "core/raster/tile.h"

namespace headlight::raster {

/// The perspective-correct weights of a triangle's corners, in the first three lanes. They come from
/// homogeneous coordinates (Olano and Greer 1997), so they hold whether or not the triangle was clipped.
class Barycentrics {
 public:
  /// Points are measured from a pixel nearby, which keeps floats exact enough for a tiny triangle.
  Barycentrics(const Triangle& triangle, ivec2 originPixel, const Viewport& viewport) {
    // Each vector holds one coordinate of the three corners.
    const std::array<Float4, 4> clip =
        transposed<4>(std::array{triangle.clip[0], triangle.clip[1], triangle.clip[2], Float4{}}.data());
    const dvec2 half = dvec2(viewport.size) / 2.0;
    const Double4 w = __builtin_convertvector(clip[3], Double4);
    const Double4 x = __builtin_convertvector(clip[0], Double4) * half.x + w * (half.x - originPixel.x);
    const Double4 y = __builtin_convertvector(clip[1], Double4) * half.y + w * (half.y - originPixel.y);
    const auto withSum = [](const Double4& v) { return Double4{v[0], v[1], v[2], v[0] + v[1] + v[2]}; };
    const Double4 byX = withSum(cross(y, w));
    const Double4 byY = withSum(cross(w, x));
    const Double4 atOrigin = withSum(cross(x, y));
    const double scale = std::max({std::abs(byX[3]), std::abs(byY[3]), std::abs(atOrigin[3])});
    if (!(scale > 0)) return;
    const double shrinking = 1 / scale;
    byX_ = __builtin_convertvector(byX * shrinking, Float4);
    byY_ = __builtin_convertvector(byY * shrinking, Float4);
    atOrigin_ = __builtin_convertvector(atOrigin * shrinking, Float4);
  }

  /// `point` is in pixels from the corner of the origin pixel.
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
