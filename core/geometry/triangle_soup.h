#pragma once

#include <array>
#include <glm/ext/vector_uint3.hpp>
#include <vector>

#include "core/base/math.h"

namespace headlight {

/// A line or a point is a triangle with repeated corners.
struct Triangle {
  std::array<dvec3, 3> corners;

  /// The normal's length is twice the triangle's area.
  dvec3 normal() const { return glm::cross(corners[1] - corners[0], corners[2] - corners[0]); }
  double area() const { return glm::length(normal()) / 2; }
  dvec3 at(const dvec3& weights) const { return dmat3(corners[0], corners[1], corners[2]) * weights; }
  dvec3 centroid() const { return at(dvec3(1.0 / 3)); }
  /// The length of the edge opposite each corner.
  dvec3 edgeLengths() const {
    return {glm::distance(corners[1], corners[2]), glm::distance(corners[2], corners[0]),
            glm::distance(corners[0], corners[1])};
  }
  dvec3 closestPoint(const dvec3& point) const;
  double distanceTo(const dvec3& point) const { return glm::distance(point, closestPoint(point)); }
  /// The unit normal, or zero for a triangle so thin that an error in its corners could turn it over.
  dvec3 facing(double error) const;

  /// Calls `visit(weights, share)` for points at most `spacing` apart, each with its share of the area. The
  /// rule integrates linear functions exactly, and a sliver takes only one line of points.
  template <typename Visit>
  void forEachSample(double spacing, const Visit& visit) const {
    const dvec3 lengths = edgeLengths();
    const int apex = largestAxis(lengths);
    const double base = lengths[apex];
    if (!(base > spacing)) return visit(dvec3(1.0 / 3), 1.0);
    // The altitude on the longest edge cuts it into two right triangles, which are sampled in rows across
    // that edge.
    const dmat3 corner(1);
    const int left = (apex + 1) % 3;
    const int right = (apex + 2) % 3;
    const double leftShare = std::clamp(
        0.5 + (lengths[right] * lengths[right] - lengths[left] * lengths[left]) / (2 * base * base), 0.0,
        1.0);
    const dvec3 foot = glm::mix(corner[left], corner[right], leftShare);
    const double height = 2 * area() / base;
    for (const auto& [tip, half] : {std::pair(left, leftShare), std::pair(right, 1 - leftShare)}) {
      const auto rows = static_cast<int>(std::ceil(half * base / spacing));
      for (int row = 0; row < rows; ++row) {
        const double near = static_cast<double>(row) / rows;
        const double far = (row + 1.0) / rows;
        const double share = far * far - near * near;
        const double middle = 2.0 / 3 * (far * far * far - near * near * near) / share;
        const auto columns = static_cast<int>(middle * height / spacing) + 1;
        for (int column = 0; column < columns; ++column)
          visit(glm::mix(corner[tip], glm::mix(foot, corner[apex], (column + 0.5) / columns), middle),
                half * share / columns);
      }
    }
  }
};

/// Takes two results of Triangle::facing. The faces of a sharp crease do not count as opposite.
inline bool areOpposite(const dvec3& facing, const dvec3& other) {
  return glm::dot(facing, other) < -0.5;
}

/// The triangles, lines and points of many meshes in one space, each in a numbered group.
struct TriangleSoup {
  /// A position stands for origin + scale · position, so that floats serve a model of any size and place.
  dvec3 origin{0};
  double scale = 1;
  std::vector<vec3> positions;
  std::vector<glm::uvec3> triangles;
  /// The group of each triangle.
  std::vector<uint32_t> groups;
  /// No point of the soup is farther than this from the surface that it stands for, nor the other way round.
  double error = 0;

  size_t size() const { return triangles.size(); }
  dvec3 point(uint32_t vertex) const { return origin + scale * dvec3(positions[vertex]); }
  Triangle operator[](size_t index) const {
    return {{point(triangles[index].x), point(triangles[index].y), point(triangles[index].z)}};
  }
  /// Triangle::facing for one triangle, allowing for the soup's error and for the few digits that a text file
  /// keeps.
  dvec3 facing(size_t index, double modelSize) const {
    return (*this)[index].facing(error + 5e-5 * modelSize);
  }
};

}  // namespace headlight
