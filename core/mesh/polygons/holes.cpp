#include "core/mesh/polygons/holes.h"

#include <numeric>

#include "core/mesh/polygons/plane_sweep.h"

namespace headlight {
namespace {

using Ring = std::vector<size_t>;

/// Whether a cut from a corner of an anticlockwise ring to `to` starts inside the ring, and meets none of its
/// edges.
bool isClearCut(const Ring& ring, size_t corner, const dvec2& to, const std::vector<dvec2>& points) {
  const auto at = [&](size_t i) { return points[ring[i % ring.size()]]; };
  const dvec2 from = at(corner);
  const bool isLeftOfLast = turn(at(corner + ring.size() - 1), from, to) > 0;
  const bool isLeftOfNext = turn(from, at(corner + 1), to) > 0;
  const bool isConvex = turn(at(corner + ring.size() - 1), from, at(corner + 1)) > 0;
  if (isConvex ? !(isLeftOfLast && isLeftOfNext) : !(isLeftOfLast || isLeftOfNext)) return false;
  for (size_t i = 0; i < ring.size(); ++i) {
    const dvec2 a = at(i);
    const dvec2 b = at(i + 1);
    if (a != from && b != from && turn(from, to, a) * turn(from, to, b) <= 0 &&
        turn(a, b, from) * turn(a, b, to) < 0)
      return false;
  }
  return true;
}

/// The hole starts at its rightmost corner, and no hole that is yet to be joined lies further right.
void cutTo(Ring& ring, Ring hole, const std::vector<dvec2>& points) {
  const dvec2 to = points[hole[0]];
  Ring corners(ring.size());
  std::iota(corners.begin(), corners.end(), size_t{0});
  const auto rank = [&](size_t i) {
    return std::pair(points[ring[i]].x < to.x, glm::distance(points[ring[i]], to));
  };
  std::stable_sort(corners.begin(), corners.end(), [&](size_t a, size_t b) { return rank(a) < rank(b); });
  const auto clear = std::ranges::find_if(corners, [&](size_t i) { return isClearCut(ring, i, to, points); });
  const size_t corner = clear != corners.end() ? *clear : corners[0];
  hole.insert(hole.end(), {hole[0], ring[corner]});
  ring.insert(ring.begin() + static_cast<ptrdiff_t>(corner) + 1, hole.begin(), hole.end());
}

}  // namespace

std::vector<size_t> joinHoles(const std::vector<std::vector<dvec3>>& loops) {
  const dvec3 normal = areaVector(loops[0].size(), [&](size_t i) { return loops[0][i]; });
  const dvec3 size = glm::abs(normal);
  const int along = largestAxis(size);
  std::vector<dvec2> points;
  std::vector<Ring> rings;
  for (const std::vector<dvec3>& loop : loops) {
    Ring ring(loop.size());
    std::iota(ring.begin(), ring.end(), points.size());
    for (const dvec3& point : loop)
      points.emplace_back(point[(along + 1) % 3], std::copysign(1.0, normal[along]) * point[(along + 2) % 3]);
    if (!rings.empty() && glm::dot(areaVector(loop.size(), [&](size_t i) { return loop[i]; }), normal) > 0)
      std::reverse(ring.begin(), ring.end());
    if (rings.empty() || ring.size() >= 3) rings.push_back(std::move(ring));
  }
  if (rings[0].size() < 3 || !std::ranges::all_of(points, isFinite<dvec2>)) return rings[0];
  const auto isLeftOf = [&](size_t a, size_t b) { return points[a].x < points[b].x; };
  for (Ring& hole : std::span(rings).subspan(1))
    std::rotate(hole.begin(), std::max_element(hole.begin(), hole.end(), isLeftOf), hole.end());
  std::stable_sort(rings.begin() + 1, rings.end(),
                   [&](const Ring& a, const Ring& b) { return isLeftOf(b[0], a[0]); });
  for (const Ring& hole : std::span(rings).subspan(1)) cutTo(rings[0], hole, points);
  return rings[0];
}

}  // namespace headlight
