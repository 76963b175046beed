#include "core/mesh/normals.h"

#include <array>

#include "core/base/parallel.h"
#include "core/mesh/creases.h"
#include "core/mesh/face_block.h"

namespace headlight {
namespace {

vec3 unitOrZero(const vec3& v) {
  const float squared = glm::dot(v, v);
  return squared > 0 ? v / std::sqrt(squared) : vec3(0);
}

/// Calls `visit(welded, face, corner)` for each corner whose position `isWanted`, in the mesh's order. So
/// threads can share the positions out, and the sums do not depend on how many there are.
template <typename Test, typename Visit>
void forEachCornerAt(const Test& isWanted, const Mesh& mesh, const PositionRemap& remap, const Visit& visit) {
  FaceBlock faces(mesh);
  std::array<std::array<uint32_t, 3>, FaceBlock::capacity> placesOfFace{};
  const auto visitBlock = [&] {
    faces.measure();
    for (size_t i = 0; i < faces.size(); ++i) {
      const Face face = faces[i];
      if (!(face.weights[0] + face.weights[1] > 0)) continue;
#pragma GCC unroll 3
      for (size_t corner = 0; corner < 3; ++corner) {
        if (isWanted(placesOfFace[i][corner])) visit(placesOfFace[i][corner], face, corner);
      }
    }
    faces.clear();
  };
  forEachTriangle(mesh, [&](const uint32_t* corners) {
    const std::array<uint32_t, 3> at = {remap[corners[0]], remap[corners[1]], remap[corners[2]]};
    if (!isWanted(at[0]) && !isWanted(at[1]) && !isWanted(at[2])) return;
    placesOfFace[faces.size()] = at;
    faces.add(corners);
    if (faces.size() == FaceBlock::capacity) visitBlock();
  });
  visitBlock();
}

void measureOneRings(size_t first, size_t end, const Mesh& mesh, const PositionRemap& remap,
                     float smoothAgreement, VertexAdjacency& adjacency) {
  vec3* normals = adjacency.normals.data();
  float* agreement = adjacency.agreement.data();
  const auto isInRange = [first, count = end - first](uint32_t welded) { return welded - first < count; };
  // For now, `agreement` holds the least weight.
  std::vector<float> totals(end - first);
  std::fill(agreement + first, agreement + end, HUGE_VALF);
  forEachCornerAt(isInRange, mesh, remap,
                  [=, totals = totals.data()](uint32_t welded, const Face& face, size_t corner) {
                    normals[welded] += face.normal * face.weights[corner];
                    totals[welded - first] += face.weights[corner];
                    agreement[welded] = std::min(agreement[welded], face.weights[corner]);
                  });
  // A face at angle θ to the mean shortens the sum by its weight times 1 − cos θ. So a sum that is nearly as
  // long as the weights' total proves a position smooth, which spares most of a fine mesh a second look.
  std::vector<bool> isInDoubt(end - first);
  bool anyInDoubt = false;
  for (size_t welded = first; welded < end; ++welded) {
    const float shortfall = totals[welded - first] * 1.00001F - glm::length(normals[welded]);
    if (!(shortfall < agreement[welded] * (1 - smoothAgreement)))
      anyInDoubt = isInDoubt[welded - first] = true;
    normals[welded] = unitOrZero(normals[welded]);
    agreement[welded] = 1;
  }
  if (!anyInDoubt) return;
  forEachCornerAt([&](uint32_t welded) { return isInRange(welded) && isInDoubt[welded - first]; }, mesh,
                  remap,
                  [=](uint32_t welded, const Face& face, size_t /*corner*/) {
                    agreement[welded] = std::min(agreement[welded], glm::dot(face.normal, normals[welded]));
                  });
}

/// Faces within half the crease of their mean are all within the crease of each other.
float agreementWithin(double creaseDegrees) {
  return static_cast<float>(std::cos(glm::radians(creaseDegrees / 2)));
}

}  // namespace

void smoothByGroups(Mesh& mesh, const PositionRemap& remap) {
  const std::vector<uint32_t>& groups = mesh.smoothingGroups;
  std::vector<vec3> sums(groups.size(), vec3(0));
  forEachTriangle(mesh, [&](const uint32_t* corners) {
    const Face face = measureFace(mesh, corners);
    for (size_t i = 0; i < 3; ++i) sums[corners[i]] += face.normal * face.weights[i];
  });
  mesh.normals.resize(groups.size(), vec3(0));
  std::vector<std::pair<uint64_t, uint32_t>> sorted;
  for (uint32_t vertex = 0; vertex < groups.size(); ++vertex) {
    if (groups[vertex] != 0 && mesh.normals[vertex] == vec3(0))
      sorted.emplace_back(uint64_t{remap[vertex]} << 32 | groups[vertex], vertex);
  }
  std::sort(sorted.begin(), sorted.end());
  for (size_t first = 0, end = 0; first < sorted.size(); first = end) {
    dvec3 sum(0);
    for (; end < sorted.size() && sorted[end].first == sorted[first].first; ++end)
      sum += sums[sorted[end].second];
    for (size_t i = first; i < end && sum != dvec3(0); ++i)
      mesh.normals[sorted[i].second] = glm::normalize(sum);
  }
}

VertexAdjacency measureAdjacency(Mesh& mesh, const PositionRemap& remap, double creaseDegrees) {
  VertexAdjacency adjacency{std::vector<vec3>(remap.size(), vec3(0)), std::vector<float>(remap.size())};
  parallelRanges(remap.size(), [&](size_t first, size_t end) {
    measureOneRings(first, end, mesh, remap, agreementWithin(creaseDegrees), adjacency);
  });
  uint32_t firstFolded = 0;
  while (firstFolded < remap.size() && !adjacency.isFolded(firstFolded)) ++firstFolded;
  if (firstFolded == remap.size()) return adjacency;
  uint32_t number = 0;
  forEachTriangle(mesh, [&](uint32_t* corners) {
    if (std::count_if(corners, corners + 3, [&](uint32_t v) { return adjacency.isFolded(remap[v]); }) >= 2)
      adjacency.inFolds.push_back({number, corners});
    ++number;
  });
  return adjacency;
}

void fillMissingNormals(Mesh& mesh, const PositionRemap& remap, VertexAdjacency adjacency,
                        double creaseDegrees) {
  // The slack keeps faces that are exactly coplanar, or exactly at the crease, together despite rounding.
  const auto minCosine = static_cast<float>(std::cos(glm::radians(creaseDegrees)) - 1e-6);
  const float smoothAgreement = agreementWithin(creaseDegrees);
  const auto isCreased = [&](uint32_t vertex) {
    return adjacency.agreement[remap[vertex]] <= smoothAgreement;
  };

  // With no normals of its own, a large mesh takes over the adjacency's memory. A position is never after its
  // vertices.
  const bool hasOwn = !mesh.normals.empty();
  if (!hasOwn) mesh.normals = std::move(adjacency.normals);
  const std::vector<vec3>& means = hasOwn ? adjacency.normals : mesh.normals;
  bool anyCreased = false;
  for (uint32_t vertex = 0; vertex < remap.size(); ++vertex) {
    anyCreased = anyCreased || isCreased(vertex);
    if (!hasOwn || mesh.normals[vertex] == vec3(0))
      mesh.normals[vertex] = isCreased(vertex) ? vec3(0) : means[remap[vertex]];
  }
  if (!anyCreased) return;
  std::vector<uint8_t> creased(remap.size());
  for (uint32_t vertex = 0; vertex < remap.size(); ++vertex) creased[vertex] = isCreased(vertex) ? 1 : 0;
  splitAtCreases(mesh, remap, creased, minCosine);
}

}  // namespace headlight
