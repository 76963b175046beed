#pragma once

#include <array>
#include <optional>

#include "core/base/math.h"

namespace headlight {

/// OpenCV's radial and tangential distortion. Its points are on the image plane at depth 1, with +Y down.
struct Distortion {
  /// The radial factor is a ratio of polynomials that start with 1. These multiply r², r⁴ and so on.
  std::array<double, 4> numerator{};
  std::array<double, 3> denominator{};
  /// These are OpenCV's p1 and p2.
  dvec2 tangential{0};

  /// Takes the values in OpenCV's order: k1, k2, p1, p2, k3, k4, k5 and k6.
  static Distortion fromOpenCv(const std::array<double, 8>& values);
  /// OpenCV's list has no place for the numerator's last term, which is nerfstudio's k4.
  std::array<double, 8> toOpenCv() const;

  bool operator==(const Distortion&) const = default;
  bool isNone() const { return *this == Distortion(); }

  dvec2 apply(dvec2 point) const;
  /// The radius out to which points keep their order. Past it the polynomials fold the picture back.
  double validRadius() const;
  /// Finds the point within `radius` that distorts to `distorted`, if any, by searching from `guess`.
  std::optional<dvec2> undo(dvec2 distorted, dvec2 guess, double radius) const;
};

}  // namespace headlight
