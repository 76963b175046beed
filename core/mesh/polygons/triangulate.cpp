#include "core/mesh/polygons/triangulate.h"

#include <vector>

#include "core/mesh/polygons/plane_sweep.h"

namespace headlight {
namespace {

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
  explicit EarClipper(std::span<const dvec2> points)
      : points_(points), previous_(points_.size()), next_(points_.size()), isCut_(points_.size()) {
    const size_t count = points_.size();
    for (size_t i = 0; i < count; ++i) {
      previous_[i] = (i + count - 1) % count;
      next_[i] = (i + 1) % count;
      if (turnAt(i) <= 0) reflex_.push_back(i);
    }
    std::stable_sort(reflex_.begin(), reflex_.end(),
                     [&](size_t a, size_t b) { return points_[a].x < points_[b].x; });
  }

  /// False if it gave up, since it may take quadratic time.
  bool clip(std::span<const uint32_t> polygon, uint32_t* triangles) {
    size_t corner = 1;
    size_t failures = 0;
    // An outline that crosses itself runs out of ears. It gets a few full rounds, then is cut as it comes.
    size_t roundsLeft = 8;
    for (size_t left = points_.size(); left >= 3;) {
      constexpr size_t stepsForEach = 256;
      if (++steps_ > stepsForEach * points_.size()) return false;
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
    return true;
  }

 private:
  double turnAt(size_t i) const { return turn(points_[previous_[i]], points_[i], points_[next_[i]]); }

  bool isEar(size_t corner) {
    const dvec2& a = points_[previous_[corner]];
    const dvec2& b = points_[corner];
    const dvec2& c = points_[next_[corner]];
    if (turnAt(corner) <= 0) return turnAt(corner) == 0;
    const double right = std::max({a.x, b.x, c.x});
    auto other = std::lower_bound(reflex_.begin(), reflex_.end(), std::min({a.x, b.x, c.x}),
                                  [&](size_t i, double x) { return points_[i].x < x; });
    for (; other != reflex_.end() && points_[*other].x <= right; ++other, ++steps_) {
      const dvec2& p = points_[*other];
      if (isCut_[*other] || p == a || p == b || p == c) continue;
      if (turn(a, b, p) >= 0 && turn(b, c, p) >= 0 && turn(c, a, p) >= 0) return false;
    }
    return true;
  }

  std::span<const dvec2> points_;
  size_t steps_ = 0;
  std::vector<size_t> previous_;
  std::vector<size_t> next_;
  std::vector<bool> isCut_;
  std::vector<size_t> reflex_;
};

void writeFan(std::span<const uint32_t> polygon, uint32_t* triangles) {
  for (size_t i = 2; i < polygon.size(); ++i) {
    for (const size_t corner : {size_t{0}, i - 1, i}) *triangles++ = polygon[corner];
  }
}

void writeSwept(const std::vector<dvec2>& outline, std::span<const uint32_t> polygon, uint32_t* triangles) {
  std::optional<std::vector<CornerTriple>> swept = triangulateBySweep(outline);
  if (!swept) return writeFan(polygon, triangles);
  // Repeated corners make fewer than n − 2, and crossings add slivers.
  const auto areaOf = [&](const CornerTriple& t) {
    return turn(outline[t[0]], outline[t[1]], outline[t[2]]);
  };
  if (swept->size() > polygon.size() - 2) {
    std::stable_sort(swept->begin(), swept->end(),
                     [&](const auto& a, const auto& b) { return areaOf(a) > areaOf(b); });
  }
  swept->resize(polygon.size() - 2, CornerTriple{});
  for (const CornerTriple& triangle : *swept) {
    for (const uint32_t corner : triangle) *triangles++ = polygon[corner];
  }
}

}  // namespace

void triangulate(std::span<const vec3> positions, std::span<const uint32_t> polygon, uint32_t* triangles) {
  const dvec3 normal = areaVector(polygon.size(), [&](size_t i) { return dvec3(positions[polygon[i]]); });
  if (!isFinite(normal) || fanFits(positions, polygon, normal)) return writeFan(polygon, triangles);
  // Dropping the normal's longest axis flattens the polygon without rounding.
  const dvec3 weights = glm::abs(normal);
  const int axis = largestAxis(weights);
  const double mirror = normal[axis] > 0 ? 1 : -1;
  std::vector<dvec2> outline;
  outline.reserve(polygon.size());
  for (const uint32_t vertex : polygon) {
    outline.emplace_back(mirror * positions[vertex][(axis + 1) % 3], positions[vertex][(axis + 2) % 3]);
  }
  // Ears make better triangles than the sweep does.
  if (!EarClipper(outline).clip(polygon, triangles)) writeSwept(outline, polygon, triangles);
}

}  // namespace headlight
