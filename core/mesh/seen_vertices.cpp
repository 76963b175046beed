#include "core/mesh/seen_vertices.h"

#include <atomic>
#include <utility>

#include "core/base/parallel.h"

namespace headlight {
namespace {

/// Corners in a line are off it by the rounding of their coordinates.
[[gnu::flatten]] bool hasArea(const dvec3& a, const dvec3& b, const dvec3& c) {
  const auto squared = [](const dvec3& v) { return glm::dot(v, v); };
  const double longest = std::max({squared(b - a), squared(c - b), squared(a - c)});
  const double rounding = std::max(squared(a), squared(b)) * 1e-13;
  return squared(glm::cross(b - a, c - a)) > longest * std::min(rounding, longest * 1e-8);
}

/// Whether a sample of a huge mesh's seen triangles nearly fills its box, so that nothing unseen can matter.
bool isFilledBySample(const Mesh& mesh, const std::vector<bool>& isMaterialClear) {
  constexpr size_t samples = 1 << 14;
  const size_t step = mesh.count(Topology::Triangles) / samples;
  if (step < 16) return false;
  Bounds box;
  for (const Primitive& primitive : mesh.primitives) {
    if (isMaterialClear[primitive.material]) return false;
    // An odd step does not fall in with the rows of a grid.
    for (size_t i = 0; primitive.topology == Topology::Triangles && i < primitive.count(); i += step | 1) {
      const auto corner = [&](size_t k) { return mesh.positions[primitive.indices[i * 3 + k]]; };
      if (hasArea(corner(0), corner(1), corner(2))) box.add(dvec3(corner(0)));
    }
  }
  return !box.empty() && largest(mesh.bounds.size() - box.size()) < 0.1 * largest(mesh.bounds.size());
}

/// The box of the triangles' corners, without those of a few triangles at each end of each axis.
Bounds coreOfTriangles(const Mesh& mesh) {
  constexpr size_t samples = 1 << 10;
  const size_t step = mesh.count(Topology::Triangles) / samples | 1;
  std::vector<vec3> corners;
  for (const Primitive& primitive : mesh.primitives) {
    for (size_t i = 0; primitive.topology == Topology::Triangles && i < primitive.count(); i += step) {
      for (size_t k = 0; k < 3; ++k) corners.push_back(mesh.positions[primitive.indices[i * 3 + k]]);
    }
  }
  const size_t count = corners.size() / 3;
  return middleBox(corners, count / std::clamp<size_t>(count / 6, 1, 4));
}

}  // namespace

std::vector<uint8_t> findSeenVertices(const Mesh& mesh, const std::vector<bool>& isMaterialClear) {
  const bool isAllSeen = isFilledBySample(mesh, isMaterialClear);
  std::vector<uint8_t> isSeen(mesh.positions.size(), isAllSeen ? 1 : 0);
  if (isAllSeen) return isSeen;
  const auto flag = [flags = isSeen.data()](uint32_t vertex) { return std::atomic_ref(flags[vertex]); };
  for (const Primitive& primitive : mesh.primitives) {
    if (isMaterialClear[primitive.material]) continue;
    const auto size = static_cast<size_t>(primitive.topology);
    parallelRanges(primitive.count(), [&](size_t first, size_t end) {
      const vec3* at = mesh.positions.data();
      for (size_t i = first; i < end; ++i) {
        const std::span<const uint32_t> corners(&primitive.indices[i * size], size);
        const auto isKnown = [&](uint32_t vertex) {
          return flag(vertex).load(std::memory_order_relaxed) != 0;
        };
        if (std::all_of(corners.begin(), corners.end(), isKnown) ||
            (size == 3 && !hasArea(at[corners[0]], at[corners[1]], at[corners[2]])))
          continue;
        for (const uint32_t vertex : corners) flag(vertex).store(1, std::memory_order_relaxed);
      }
    });
  }
  return isSeen;
}

Bounds middleBox(std::span<const vec3> points, size_t oneIn) {
  constexpr size_t mostSamples = 1 << 15;
  Bounds middle;
  std::vector<float> values(std::min(points.size(), mostSamples));
  const auto trimmed = static_cast<ptrdiff_t>(std::max<size_t>(values.size() / oneIn, 1));
  for (int axis = 0; axis < 3; ++axis) {
    for (size_t i = 0; i < values.size(); ++i) values[i] = points[i * points.size() / values.size()][axis];
    std::nth_element(values.begin(), values.begin() + trimmed, values.end());
    middle.min[axis] = values.begin()[trimmed];
    std::nth_element(values.rbegin(), values.rbegin() + trimmed, values.rend(), std::greater());
    middle.max[axis] = values.rbegin()[trimmed];
  }
  return middle;
}

size_t unmarkOutliers(const Mesh& mesh, std::vector<uint8_t>& isSeen) {
  constexpr size_t fewestPoints = 50;
  const size_t count = mesh.positions.size();
  if (count < fewestPoints || mesh.count(Topology::Triangles) + mesh.count(Topology::Lines) > 0) return 0;
  const Bounds middle = middleBox(mesh.positions, 100);
  const double reach = 2 * largest(middle.size());
  const dvec3 farthest = glm::max(middle.min - mesh.bounds.min, mesh.bounds.max - middle.max);
  if (reach == 0 || glm::length(farthest) <= reach) return 0;
  size_t outliers = 0;
  for (size_t i = 0; i < count; ++i) {
    if (middle.distanceTo(mesh.positions[i]) > reach) outliers += std::exchange(isSeen[i], uint8_t{0});
  }
  return outliers;
}

bool isStray(const Bounds& box, const Bounds& core) {
  const double distance = glm::length(glm::max(glm::max(box.min - core.max, core.min - box.max), 0.0));
  return distance > 2 * largest(core.size()) && distance > largest(box.size());
}

size_t unmarkStrayTriangles(const Mesh& mesh, std::vector<uint8_t>& isSeen) {
  constexpr size_t fewestTriangles = 5;
  const size_t count = mesh.count(Topology::Triangles);
  if (count < fewestTriangles) return 0;
  const Bounds core = coreOfTriangles(mesh);
  const double reach = 2 * largest(core.size());
  if (reach == 0 || glm::length(glm::max(core.min - mesh.bounds.min, mesh.bounds.max - core.max)) <= reach)
    return 0;
  std::vector<uint32_t> farCorners;
  size_t strays = 0;
  size_t others = 0;
  bool areOthersSpikes = true;
  forEachTriangle(mesh, [&](const uint32_t* corners) {
    Bounds box;
    const size_t before = farCorners.size();
    for (const uint32_t vertex : std::span(corners, 3)) {
      box.add(dvec3(mesh.positions[vertex]));
      if (isSeen[vertex] != 0 && core.distanceTo(mesh.positions[vertex]) > reach)
        farCorners.push_back(vertex);
    }
    if (farCorners.size() == before) return;
    ++(isStray(box, core) ? strays : others);
    areOthersSpikes = areOthersSpikes && (isStray(box, core) || farCorners.size() < before + 3);
  });
  // A lone triangle that reaches out from the model is a stray too.
  if (others > 1 || !areOthersSpikes || strays > std::max<size_t>(count / 1000, 4)) return 0;
  for (const uint32_t vertex : farCorners) isSeen[vertex] = 0;
  return strays + others;
}

}  // namespace headlight
