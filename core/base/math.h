#pragma once

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/mat3x3.hpp>
#include <glm/mat4x4.hpp>
#include <glm/matrix.hpp>
#include <glm/trigonometric.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <numbers>

namespace headlight {

using glm::dmat3;
using glm::dmat4;
using glm::dvec2;
using glm::dvec3;
using glm::dvec4;
using glm::ivec2;
using glm::mat3;
using glm::mat4;
using glm::vec2;
using glm::vec3;
using glm::vec4;
using std::numbers::pi;

inline dvec3 transformPoint(const dmat4& matrix, const dvec3& point) {
  return dvec3(matrix * dvec4(point, 1));
}

inline dmat4 translation(const dvec3& offset) {
  dmat4 matrix(1);
  matrix[3] = dvec4(offset, 1);
  return matrix;
}

inline dmat4 scaling(const dvec3& factors) {
  dmat4 matrix(1);
  for (int axis = 0; axis < 3; ++axis) matrix[axis][axis] = factors[axis];
  return matrix;
}

/// A right-handed turn about axis 0 (X), 1 (Y) or 2 (Z).
inline dmat4 rotation(int axis, double degrees) {
  const int u = (axis + 1) % 3;
  const int v = (axis + 2) % 3;
  dmat4 matrix(1);
  matrix[u][u] = matrix[v][v] = std::cos(glm::radians(degrees));
  matrix[u][v] = std::sin(glm::radians(degrees));
  matrix[v][u] = -matrix[u][v];
  return matrix;
}

/// The inverse transpose up to a positive factor. Unlike it, this also exists for a flattening scale.
inline dmat3 normalMatrix(const dmat3& m) {
  const dmat3 cofactors(glm::cross(m[1], m[2]), glm::cross(m[2], m[0]), glm::cross(m[0], m[1]));
  const double size =
      std::max({glm::length(cofactors[0]), glm::length(cofactors[1]), glm::length(cofactors[2])});
  return size > 0 ? cofactors / (glm::determinant(m) < 0 ? -size : size) : dmat3(1);
}

template <typename Vector>
bool isFinite(const Vector& v) {
  for (int i = 0; i < Vector::length(); ++i) {
    if (!std::isfinite(v[i])) return false;
  }
  return true;
}

template <typename Vector>
auto largest(const Vector& v) {
  auto result = v[0];
  for (int i = 1; i < Vector::length(); ++i) result = std::max(result, v[i]);
  return result;
}

/// The axis of the largest component, or the first of two that are equal.
template <typename Vector>
int largestAxis(const Vector& v) {
  return v.x == largest(v) ? 0 : v.y == largest(v) ? 1 : 2;
}

inline size_t areaOf(ivec2 size) {
  return static_cast<size_t>(size.x) * static_cast<size_t>(size.y);
}

/// The index of a cell in a grid that is stored row by row.
inline size_t indexIn(ivec2 size, ivec2 at) {
  return areaOf({size.x, at.y}) + static_cast<size_t>(at.x);
}

/// An axis-aligned box, empty until a point is added.
struct Bounds {
  dvec3 min{HUGE_VAL};
  dvec3 max{-HUGE_VAL};

  bool empty() const { return min.x > max.x; }
  dvec3 centre() const { return empty() ? dvec3(0) : (min + max) / 2.0; }
  dvec3 size() const { return empty() ? dvec3(0) : max - min; }
  dvec3 corner(int index) const {
    return {(index & 1) != 0 ? max.x : min.x, (index & 2) != 0 ? max.y : min.y,
            (index & 4) != 0 ? max.z : min.z};
  }
  double distanceTo(const dvec3& point) const { return glm::distance(point, glm::clamp(point, min, max)); }

  void add(const dvec3& point) {
    min = glm::min(min, point);
    max = glm::max(max, point);
  }
  void add(const Bounds& other) {
    min = glm::min(min, other.min);
    max = glm::max(max, other.max);
  }

  Bounds transformed(const dmat4& matrix) const {
    // Each term is least at one end of its axis, and greatest at the other (Arvo 1990).
    const auto least = [&](int i) { return glm::min(dvec3(matrix[i]) * min[i], dvec3(matrix[i]) * max[i]); };
    const auto most = [&](int i) { return glm::max(dvec3(matrix[i]) * min[i], dvec3(matrix[i]) * max[i]); };
    Bounds result;
    if (empty()) return result;
    result.add((least(0) + least(1)) + (least(2) + dvec3(matrix[3])));
    result.add((most(0) + most(1)) + (most(2) + dvec3(matrix[3])));
    return result;
  }
};

}  // namespace headlight
