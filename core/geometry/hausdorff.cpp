// Branch and bound. The distance to one triangle is a convex function, so over a convex piece of the other
// surface it is largest at a corner. That bounds the piece's distance from above, and any point bounds it
// from below. A piece is cut where its nearest triangle changes, so two meshes of one flat face agree at
// once.
#include "core/geometry/hausdorff.h"

#include <algorithm>
#include <numeric>

#include "core/base/parallel.h"

namespace headlight {
namespace {

using Polygon = std::vector<dvec3>;

DistanceSample farthestCorner(std::span<const dvec3> corners, const Triangle& triangle) {
  DistanceSample farthest{corners[0]};
  for (const dvec3& corner : corners) {
    if (const double distance = triangle.distanceTo(corner); distance > farthest.distance)
      farthest = {corner, distance};
  }
  return farthest;
}

/// Cuts a piece where `side` changes its sign, if that takes more than the margin off either half.
template <typename Side>
bool cutInTwo(const Polygon& piece, double margin, const Side& side, std::array<Polygon, 2>& halves) {
  std::vector<double> sides(piece.size());
  std::transform(piece.begin(), piece.end(), sides.begin(), side);
  if (std::ranges::min(sides) >= -margin || std::ranges::max(sides) <= margin) return false;
  for (size_t i = 0; i < piece.size(); ++i) {
    const size_t next = (i + 1) % piece.size();
    halves[sides[i] < 0 ? 0 : 1].push_back(piece[i]);
    if ((sides[i] < 0) == (sides[next] < 0)) continue;
    for (Polygon& half : halves)
      half.push_back(glm::mix(piece[i], piece[next], sides[i] / (sides[i] - sides[next])));
  }
  return true;
}

/// Cuts along an edge of the first triangle, or else between the two triangles, or else across the middle.
std::array<Polygon, 2> cutPiece(const Polygon& piece, const Triangle& first, const Triangle& second,
                                double margin, bool mayCutBetween) {
  std::array<Polygon, 2> halves;
  for (size_t i = 0; i < 3; ++i) {
    const dvec3 outward = glm::cross(first.corners[(i + 1) % 3] - first.corners[i], first.normal());
    const auto beyondEdge = [&](const dvec3& point) { return glm::dot(point - first.corners[i], outward); };
    if (cutInTwo(piece, margin * glm::length(outward), beyondEdge, halves)) return halves;
  }
  const auto lead = [&](const dvec3& point) { return first.distanceTo(point) - second.distanceTo(point); };
  if (mayCutBetween && cutInTwo(piece, margin / 16, lead, halves)) return halves;
  Bounds box;
  for (const dvec3& corner : piece) box.add(corner);
  const int axis = largestAxis(box.size());
  cutInTwo(
      piece, 0, [&](const dvec3& point) { return point[axis] - box.centre()[axis]; }, halves);
  return halves;
}

/// Cuts a triangle up until each piece lies within `bound()` of one triangle of the other surface, and calls
/// `settle` with that one. `find` gives the nearest triangle to a point. An infinite bound ends the search.
template <typename Find, typename Bound, typename Settle>
void coverTriangle(const Triangle& whole, const TriangleSoup& other, const Find& find, const Bound& bound,
                   const Settle& settle) {
  std::vector<std::pair<Polygon, int>> pieces = {{{whole.corners.begin(), whole.corners.end()}, 0}};
  while (!pieces.empty() && bound() < HUGE_VAL) {
    const auto [piece, depth] = std::move(pieces.back());
    pieces.pop_back();
    const dvec3 centre =
        std::accumulate(piece.begin(), piece.end(), dvec3(0)) / static_cast<double>(piece.size());
    const uint32_t first = find(centre);
    const DistanceSample corner = farthestCorner(piece, other[first]);
    const uint32_t second = corner.distance <= bound() ? first : find(corner.point);
    const double upper = second == first ? corner.distance : farthestCorner(piece, other[second]).distance;
    if (upper <= bound()) {
      settle(second, upper);
      continue;
    }
    // Every other cut must make the piece smaller, so that the search ends.
    for (Polygon& half : cutPiece(piece, other[first], other[second], bound() / 16, depth % 2 == 0)) {
      if (!half.empty()) pieces.emplace_back(std::move(half), depth + 1);
    }
  }
}

void keepFarther(DistanceSample& kept, const DistanceSample& other) {
  if (other.distance >= kept.distance) kept = other;
}

}  // namespace

std::optional<dvec3> uncoveredPoint(const Triangle& triangle, const NearestTriangles& other, double reach,
                                    const std::function<bool(uint32_t)>& accepts) {
  if (other.soup().size() == 0) return triangle.centroid();
  std::optional<dvec3> uncovered;
  const auto find = [&](const dvec3& point) {
    const Nearest nearest = other.findAccepted(point, reach, accepts);
    if (nearest.distance == HUGE_VAL && !uncovered) uncovered = point;
    return nearest.triangle;
  };
  coverTriangle(
      triangle, other.soup(), find, [&] { return uncovered ? HUGE_VAL : reach * 1.1; },
      [](uint32_t, double) {});
  return uncovered;
}

Hausdorff::Hausdorff(const TriangleSoup& from, const NearestTriangles& to, double limit, double floor,
                     const FaceTest& areAlike)
    : from_(from), to_(to), limit_(limit), floor_(floor), estimates_(from.size()) {
  parallelBatches(from.size(), 4096, [&](size_t first, size_t end) {
    Nearest nearest;
    DistanceSample searched;
    for (size_t i = first; i < end; ++i) {
      const Triangle triangle = from[i];
      const dvec3 centroid = triangle.centroid();
      // A search from far away is slow. After a short step sideways, the last result is still good to 0.4%.
      const bool isSearched = searched.distance <= limit || from.groups[i] != from.groups[i - 1] ||
                              glm::distance(centroid, searched.point) > searched.distance / 12;
      nearest = isSearched ? to.find(centroid, nearest.triangle)
                           : Nearest{nearest.triangle, to.soup()[nearest.triangle].distanceTo(centroid)};
      if (isSearched) searched = {centroid, nearest.distance};
      estimates_[i] = {nearest, farthestCorner(triangle.corners, to.soup()[nearest.triangle]).distance,
                       isSearched, areAlike && !areAlike(static_cast<uint32_t>(i), nearest.triangle)};
    }
  });
  for (size_t i = 0; i < from.size(); ++i) {
    const Estimate& estimate = estimates_[i];
    keepFarther(farthest_[from.groups[i]],
                {from[i].centroid(), estimate.isSearched ? estimate.toCentroid.distance : 0});
  }
  farthestSoFar_ = farthestOfAll().distance;

  // The likeliest triangles go first, since each larger distance that is found spares others.
  std::vector<uint32_t> open(from.size());
  std::iota(open.begin(), open.end(), 0);
  const auto isLikelier = [&](uint32_t a, uint32_t b) {
    const auto promise = [&](uint32_t i) {
      return 4 * estimates_[i].toCentroid.distance + estimates_[i].upper;
    };
    return std::pair(promise(a), a) > std::pair(promise(b), b);
  };
  constexpr double closeSlack = 1.005;
  for (const size_t most : {size_t{64}, size_t{2048}, size_t{50'000}}) {
    std::erase_if(open, [&](uint32_t i) {
      return estimates_[i].upper <= boundFor(farthest_[from.groups[i]].distance, closeSlack);
    });
    const auto end = open.begin() + static_cast<ptrdiff_t>(std::min(most, open.size()));
    std::nth_element(open.begin(), end, open.end(), isLikelier);
    std::sort(open.begin(), end);
    refine({open.begin(), end}, closeSlack, areAlike);
    open.erase(open.begin(), end);
  }
  // Triangles are left only if a dense mesh is about equally far everywhere. Their centroids have sampled the
  // distance well, so they are searched only for what passes the limit, or doubles a distance beyond it.
  std::sort(open.begin(), open.end());
  farthestSoFar_ = limit;
  refine(open, 2, areAlike);
}

double Hausdorff::boundFor(double farthestInGroup, double slack) const {
  const double least = std::min(std::max(farthestSoFar_ * slack, floor_), limit_);
  return farthestInGroup > limit_ ? farthestInGroup * slack : std::max(least, farthestInGroup * 1.001);
}

void Hausdorff::refine(std::span<const uint32_t> triangles, double slack, const FaceTest& areAlike) {
  using Found = std::pair<uint32_t, DistanceSample>;
  const auto refineBatch = [&](size_t first, size_t end, std::vector<Found>& found) {
    for (const uint32_t index : triangles.subspan(first, end - first)) {
      const uint32_t group = from_.groups[index];
      if (found.empty() || found.back().first != group) found.emplace_back(group, farthest_.at(group));
      DistanceSample& farthest = found.back().second;
      const auto bound = [&] { return boundFor(farthest.distance, slack); };
      Estimate& estimate = estimates_[index];
      if (estimate.upper <= bound()) continue;
      Nearest nearest = estimate.toCentroid;
      const auto find = [&](const dvec3& point) {
        nearest = to_.find(point, nearest.triangle);
        keepFarther(farthest, {point, nearest.distance});
        return nearest.triangle;
      };
      estimate.upper = 0;
      coverTriangle(from_[index], to_.soup(), find, bound, [&](uint32_t other, double upper) {
        estimate.upper = std::max(estimate.upper, upper);
        estimate.isSuspect = estimate.isSuspect || (areAlike && !areAlike(index, other));
      });
    }
  };
  for (const auto& [group, sample] :
       parallelGather<Found>(triangles.size(), triangles.size() / 256 + 1, refineBatch))
    keepFarther(farthest_[group], sample);
  farthestSoFar_ = farthestOfAll().distance;
}

DistanceSample Hausdorff::farthestOfAll() const {
  DistanceSample farthest;
  for (const auto& [group, sample] : farthest_) keepFarther(farthest, sample);
  return farthest;
}

std::vector<uint32_t> Hausdorff::suspects() const {
  std::vector<uint32_t> triangles;
  for (uint32_t i = 0; i < estimates_.size(); ++i) {
    if (estimates_[i].isSuspect) triangles.push_back(i);
  }
  return triangles;
}

Hausdorff::Spread Hausdorff::spread(double finestSpacing) const {
  Spread spread;
  std::vector<uint32_t> moved;
  double movedArea = 0;
  for (uint32_t i = 0; i < from_.size(); ++i) {
    spread.area += from_[i].area();
    if (estimates_[i].upper <= floor_) continue;
    moved.push_back(i);
    movedArea += from_[i].area();
  }
  constexpr double wantedSamples = 100'000;
  // Each long, thin triangle takes a row of samples, however small its area is.
  double length = 0;
  for (const uint32_t i : moved) length += largest(from_[i].edgeLengths());
  spread.spacing =
      std::max({std::sqrt(movedArea / wantedSamples), length / wantedSamples / 4, finestSpacing});
  const bool hasArea = spread.area > 0;
  if (!hasArea) spread.area = static_cast<double>(from_.size());

  std::vector<double> integrals(moved.size());
  const auto sampleBatch = [&](size_t first, size_t end, std::vector<DistanceSample>& samples) {
    for (size_t i = first; i < end; ++i) {
      const Triangle triangle = from_[moved[i]];
      Nearest nearest = estimates_[moved[i]].toCentroid;
      triangle.forEachSample(spread.spacing, [&](const dvec3& weights, double share) {
        if (share < 1) nearest = to_.find(triangle.at(weights), nearest.triangle);
        integrals[i] += nearest.distance * share;
        if (nearest.distance > floor_) samples.push_back({triangle.at(weights), nearest.distance});
      });
      if (hasArea) integrals[i] *= triangle.area();
    }
  };
  spread.samples = parallelGather<DistanceSample>(moved.size(), moved.size() / 256 + 1, sampleBatch);
  spread.integral = std::accumulate(integrals.begin(), integrals.end(), 0.0);
  return spread;
}

}  // namespace headlight
