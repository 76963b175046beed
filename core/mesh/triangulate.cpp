#include "core/mesh/triangulate.h"

#include <vector>

namespace headlight {
namespace {

/// Twice the signed area of a triangle: positive for a left turn.
double turn(const dvec2& a, const dvec2& b, const dvec2& c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

dvec3 areaNormal(std::span<const vec3> positions, std::span<const uint32_t> polygon) {
  const dvec3 first = positions[polygon[0]];
  dvec3 sum(0);
  for (size_t i = 2; i < polygon.size(); ++i) {
    sum += glm::cross(dvec3(positions[polygon[i - 1]]) - first, dvec3(positions[polygon[i]]) - first);
  }
  return sum;
}

/// A fan covers the polygon when none of its triangles is wound backwards.
bool fanFits(std::span<const vec3> positions, std::span<const uint32_t> polygon, const dvec3& normal) {
  const dvec3 first = positions[polygon[0]];
  for (size_t i = 2; i < polygon.size(); ++i) {
    const dvec3 area =
        glm::cross(dvec3(positions[polygon[i - 1]]) - first, dvec3(positions[polygon[i]]) - first);
    if (glm::dot(area, normal) < 0) return false;
  }
  return true;
}

/// Cuts ears off an anticlockwise outline. Only a reflex corner can spoil an ear; they are kept sorted by x
/// so that an ear looks at few of them.
class EarClipper {
 public:
  explicit EarClipper(std::vector<dvec2> points)
      : points_(std::move(points)), previous_(points_.size()), next_(points_.size()), isCut_(points_.size()) {
    const size_t count = points_.size();
    for (size_t i = 0; i < count; ++i) {
      previous_[i] = (i + count - 1) % count;
      next_[i] = (i + 1) % count;
      if (turnAt(i) <= 0) reflex_.push_back(i);
    }
    std::stable_sort(reflex_.begin(), reflex_.end(),
                     [&](size_t a, size_t b) { return points_[a].x < points_[b].x; });
  }

  void clip(std::span<const uint32_t> polygon, uint32_t* triangles) {
    size_t corner = 1;
    size_t failures = 0;
    // An outline that crosses itself runs out of ears. It gets a few full rounds, then is cut as it comes.
    size_t roundsLeft = 8;
    for (size_t left = points_.size(); left >= 3;) {
      if (roundsLeft > 0 && failures < left && !isEar(corner)) {
        corner = next_[corner];
        ++failures;
        continue;
      }
      if (failures >= left) --roundsLeft;
      for (const size_t i : {previous_[corner], corner, next_[corner]}) *triangles++ = polygon[i];
      next_[previous_[corner]] = next_[corner];
      previous_[next_[corner]] = previous_[corner];
      isCut_[corner] = true;
      corner = next_[next_[corner]];  // Skipping one keeps triangles small.
      failures = 0;
      --left;
    }
  }

 private:
  double turnAt(size_t i) const { return turn(points_[previous_[i]], points_[i], points_[next_[i]]); }

  bool isEar(size_t corner) const {
    const dvec2& a = points_[previous_[corner]];
    const dvec2& b = points_[corner];
    const dvec2& c = points_[next_[corner]];
    if (turnAt(corner) <= 0) return turnAt(corner) == 0;
    const double right = std::max({a.x, b.x, c.x});
    auto other = std::lower_bound(reflex_.begin(), reflex_.end(), std::min({a.x, b.x, c.x}),
                                  [&](size_t i, double x) { return points_[i].x < x; });
    for (; other != reflex_.end() && points_[*other].x <= right; ++other) {
      const dvec2& p = points_[*other];
      if (isCut_[*other] || p == a || p == b || p == c) continue;
      if (turn(a, b, p) >= 0 && turn(b, c, p) >= 0 && turn(c, a, p) >= 0) return false;
    }
    return true;
  }

  std::vector<dvec2> points_;
  std::vector<size_t> previous_;
  std::vector<size_t> next_;
  std::vector<bool> isCut_;
  std::vector<size_t> reflex_;
};

}  // namespace

void triangulate(std::span<const vec3> positions, std::span<const uint32_t> polygon, uint32_t* triangles) {
  const dvec3 normal = areaNormal(positions, polygon);
  if (!isFinite(normal) || fanFits(positions, polygon, normal)) {
    for (size_t i = 2; i < polygon.size(); ++i) {
      for (const size_t corner : {size_t{0}, i - 1, i}) *triangles++ = polygon[corner];
    }
    return;
  }
  // Dropping the normal's longest axis flattens the polygon without rounding.
  const dvec3 weights = glm::abs(normal);
  const int axis = weights.x == largest(weights) ? 0 : weights.y == largest(weights) ? 1 : 2;
  const double mirror = normal[axis] > 0 ? 1 : -1;
  std::vector<dvec2> outline;
  outline.reserve(polygon.size());
  for (const uint32_t vertex : polygon) {
    outline.emplace_back(mirror * positions[vertex][(axis + 1) % 3], positions[vertex][(axis + 2) % 3]);
  }
  EarClipper(std::move(outline)).clip(polygon, triangles);
}

}  // namespace headlight
