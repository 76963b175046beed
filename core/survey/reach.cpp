#include "core/survey/reach.h"

#include <tuple>
#include <utility>

#include "core/geometry/triangle_soup.h"

namespace headlight {
namespace {

/// Integrates the square of a pull that is linear on each triangle, and finds the centroid of that.
struct Pull {
  double area = 0;
  dvec3 moment{0};

  void add(const Triangle& triangle, const std::array<dvec3, 3>& pulls) {
    const double whole = triangle.area();
    for (size_t n = 0; n < 27; ++n) {
      const auto [i, j, k] = std::tuple(n % 3, n / 3 % 3, n / 9);
      // This is the integral of the product of three barycentric coordinates.
      const double share = (i == j && j == k ? 6 : i == j || j == k || k == i ? 2 : 1) / 60.0;
      const double weight = share * whole * glm::dot(pulls[i], pulls[j]);
      area += weight;
      moment += weight * triangle.corners[k];
    }
  }
  dvec3 centroid() const { return area > 0 ? moment / area : dvec3(0); }
};

Triangle triangleOf(const Mesh& mesh, const uint32_t* corners, const dmat4& transform = dmat4(1)) {
  const auto point = [&](size_t i) {
    return transformPoint(transform, mesh.origin + dvec3(mesh.positions[corners[i]]));
  };
  return {{point(0), point(1), point(2)}};
}

/// Each joint's pull is its weight, on the mesh in that joint's own space.
void addSkinnedMesh(const ModelMesh& skinned, const Skin& skin, std::vector<Pull>& pulls) {
  std::map<uint16_t, std::array<dvec3, 3>> weights;
  forEachTriangle(std::as_const(*skinned.mesh), [&](const uint32_t* corners) {
    weights.clear();
    for (const JointWeights& set : skinned.jointWeights) {
      for (size_t i = 0; i < 12; ++i) {
        const auto [vertex, slot] = std::pair(corners[i / 4], static_cast<int>(i % 4));
        if (set.weights[vertex][slot] != 0)
          weights[set.joints[vertex][slot]][i / 4].x += set.weights[vertex][slot];
      }
    }
    for (const auto& [joint, ofCorners] : weights)
      pulls[skin.joints[joint].node].add(triangleOf(*skinned.mesh, corners, skin.joints[joint].inverseBind),
                                         ofCorners);
  });
}

Bounds boundsOfMeshes(const Model& model, const ModelNode& node) {
  Bounds box;
  for (const size_t index : node.meshes) {
    const Mesh& mesh = *model.meshes[index].mesh;
    for (const vec3& position : mesh.positions) box.add(mesh.origin + dvec3(position));
  }
  return box;
}

}  // namespace

std::vector<NodeReach> reachOfNodes(const Model& model) {
  const auto isSkinned = [&](const ModelNode& node) {
    return node.skin && !model.skins[*node.skin].joints.empty();
  };
  std::vector<Pull> pulls(model.nodes.size());
  for (const ModelNode& node : model.nodes) {
    for (size_t i = 0; i < node.meshes.size() && isSkinned(node); ++i)
      addSkinnedMesh(model.meshes[node.meshes[i]], model.skins[*node.skin], pulls);
  }
  std::vector<NodeReach> reaches(model.nodes.size());
  for (size_t i = reaches.size(); i-- > 0;) {
    const ModelNode& node = model.nodes[i];
    Bounds own = isSkinned(node) ? Bounds() : boundsOfMeshes(model, node);
    if (own.empty() || pulls[i].area > 0) own.add(pulls[i].centroid());
    NodeReach& reach = reaches[i];
    reach.centre = own.centre();
    reach.radius = std::max(largest(own.size()), std::sqrt(std::max(pulls[i].area, 0.0))) / 2;
    reach.box.add(own.transformed(model.rest.nodeToModel[i]));
    if (node.parent) reaches[*node.parent].box.add(reach.box);
  }
  return reaches;
}

MorphReach reachOfMorph(const Model& model, size_t node, size_t target) {
  MorphReach reach;
  Pull pull;
  for (const size_t index : model.nodes[node].meshes) {
    const ModelMesh& morphed = model.meshes[index];
    if (target >= morphed.morphTargets.size()) continue;
    const std::vector<vec3>& offsets = morphed.morphTargets[target].positions;
    for (const vec3& offset : offsets) reach.offsets.add(dvec3(offset));
    if (offsets.size() < morphed.mesh->positions.size()) continue;
    forEachTriangle(std::as_const(*morphed.mesh), [&](const uint32_t* corners) {
      const std::array<dvec3, 3> ofCorners = {offsets[corners[0]], offsets[corners[1]], offsets[corners[2]]};
      if (ofCorners != std::array<dvec3, 3>{}) pull.add(triangleOf(*morphed.mesh, corners), ofCorners);
    });
  }
  reach.centre = pull.centroid();
  return reach;
}

}  // namespace headlight
