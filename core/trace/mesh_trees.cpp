#include "core/trace/mesh_trees.h"

#include <set>

namespace headlight {
namespace {

bool hasManyCopies(const std::vector<Placement>& placed) {
  constexpr size_t mostCopiedTriangles = 1'000'000;
  std::set<const Mesh*> seen;
  size_t copied = 0;
  for (const Placement& each : placed) {
    if (!seen.insert(each.mesh.get()).second) copied += each.mesh->count(Topology::Triangles);
  }
  return copied > mostCopiedTriangles;
}

/// Embree takes a ray into an instance by the inverse of its matrix, which is imprecise for a flattening one.
bool isWellConditioned(const dmat3& matrix) {
  const double size = std::max({glm::length(matrix[0]), glm::length(matrix[1]), glm::length(matrix[2])});
  return size > 1e-9 && std::abs(glm::determinant(matrix / size)) > 1e-9;
}

}  // namespace

dmat4 toUnitCube(const Bounds& box) {
  return scaling(dvec3(2 / std::max(largest(box.size()), 1e-60))) * translation(-box.centre());
}

std::shared_ptr<const Bvh> MeshTrees::build(const std::vector<Placement>& placed, const dmat4& worldToRays) {
  if (builtTriangles_ == 0 && !hasManyCopies(placed)) return flatten(placed, worldToRays);
  auto earlier = std::exchange(trees_, {});
  std::vector<Bvh::Instance> instances;
  uint32_t first = 0;
  for (const Placement& each : placed) {
    const auto count = static_cast<uint32_t>(each.mesh->count(Topology::Triangles));
    if (count == 0) continue;
    const dmat4 meshToTree = toUnitCube(each.mesh->bounds);
    const dmat4 treeToRays = worldToRays * each.toWorld * glm::inverse(meshToTree);
    if (isWellConditioned(treeToRays)) {
      std::shared_ptr<const Bvh>& tree = trees_[each.mesh];
      if (!tree) tree = earlier[each.mesh];
      if (!tree) tree = flatten(std::array{Placement{each.mesh}}, meshToTree);
      instances.push_back({tree, treeToRays, first});
    } else {
      instances.push_back({flatten({&each, 1}, worldToRays), mat4(1), first});
    }
    first += count;
  }
  return std::make_shared<const Bvh>(std::move(instances));
}

std::shared_ptr<const Bvh> MeshTrees::flatten(std::span<const Placement> placed, const dmat4& worldToTree) {
  size_t count = 0;
  for (const Placement& each : placed) count += each.mesh->count(Topology::Triangles);
  builtTriangles_ += count;
  std::vector<vec3> positions;
  std::vector<glm::uvec3> triangles;
  triangles.reserve(count + 1);
  for (const Placement& each : placed) {
    if (each.mesh->count(Topology::Triangles) == 0) continue;
    const dmat4 toTree = worldToTree * each.toWorld;
    const auto firstVertex = static_cast<uint32_t>(positions.size());
    for (const vec3& position : each.mesh->positions)
      positions.emplace_back(transformPoint(toTree, position));
    forEachTriangle(*each.mesh, [&](const uint32_t* corners) {
      triangles.push_back(glm::uvec3(corners[0], corners[1], corners[2]) + firstVertex);
    });
  }
  return std::make_shared<const Bvh>(std::move(positions), std::move(triangles));
}

}  // namespace headlight
