#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "core/base/math.h"

namespace headlight {

/// Twice the signed area of a triangle: positive for a left turn.
inline double turn(const dvec2& a, const dvec2& b, const dvec2& c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/// A polygon's normal, as long as twice its area (Newell's method). `cornerAt` gives a corner as a dvec3.
template <typename CornerAt>
dvec3 areaVector(size_t count, const CornerAt& cornerAt) {
  dvec3 sum(0);
  for (size_t i = 2; i < count; ++i)
    sum += glm::cross(cornerAt(i - 1) - cornerAt(0), cornerAt(i) - cornerAt(0));
  return sum;
}

using CornerTriple = std::array<uint32_t, 3>;

/// Anticlockwise triangles that cover the inside of an outline, in O(n log n), by the plane sweep of Hertel
/// and Mehlhorn (1983). The outline may touch itself. Where it crosses itself, as rounding makes it do, an
/// edge is bent to the nearest corner. Nothing if it crosses itself all over.
std::optional<std::vector<CornerTriple>> triangulateBySweep(std::span<const dvec2> outline);

}  // namespace headlight
