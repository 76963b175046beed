#include "core/model/model_pose.h"

#include <map>

#include "core/base/parallel.h"
#include "core/model/model.h"

namespace headlight {
namespace {

bool keepsBoxesTight(const dmat4& transform) {
  for (int row = 0; row < 3; ++row) {
    const dvec3 weights = glm::abs(dvec3(transform[0][row], transform[1][row], transform[2][row]));
    if (weights.x + weights.y + weights.z > largest(weights) * (1 + 1e-12)) return false;
  }
  return true;
}

/// A mesh that is not rigid, as some nodes show it.
struct Deformation {
  size_t mesh;
  std::optional<size_t> skin;
  std::vector<double> morphWeights;

  bool operator<(const Deformation& other) const {
    return std::tie(mesh, skin, morphWeights) < std::tie(other.mesh, other.skin, other.morphWeights);
  }
};

Mesh deformed(const Model& model, const Deformation& wanted, const std::vector<dmat4>& nodeToModel,
              PoseDetail detail, Log& log) {
  const ModelMesh& source = model.meshes[wanted.mesh];
  Mesh mesh = detail == PoseDetail::Surfaces ? *source.mesh
                                             : Mesh{.origin = source.mesh->origin,
                                                    .positions = source.mesh->positions,
                                                    .primitives = source.mesh->primitives};
  for (size_t i = 0; i < std::min(wanted.morphWeights.size(), source.morphTargets.size()); ++i) {
    if (wanted.morphWeights[i] != 0) applyMorphTarget(mesh, source.morphTargets[i], wanted.morphWeights[i]);
  }
  if (wanted.skin && !model.skins[*wanted.skin].joints.empty()) {
    std::vector<dmat4> joints;
    for (const auto& [node, inverseBind] : model.skins[*wanted.skin].joints)
      joints.push_back(nodeToModel[node] * inverseBind);
    applySkin(mesh, source.jointWeights, joints, source.dualQuaternionShares);
  }
  if (detail == PoseDetail::Surfaces) prepareMesh(mesh, model.options, model.isExact, model.where, log);
  return mesh;
}

class Poser {
 public:
  Poser(const Model& model, std::optional<double> time, PoseDetail detail)
      : model_(model),
        detail_(detail),
        state_{.model = model, .cameras = model.cameras, .lights = model.lights} {
    if (!time || !model.animation) return;
    for (const Animation::Track& track : model.animation->tracks) track(*time, state_);
  }

  ModelPose pose(Log& log) {
    pose_.nodeToModel.reserve(model_.nodes.size());
    for (size_t i = 0; i < model_.nodes.size(); ++i) addNode(state_.node(i));
    // A joint may come after the node that it deforms, so the meshes are filled in last.
    const std::vector<std::pair<Deformation, std::shared_ptr<Mesh>>> jobs(deformations_.begin(),
                                                                          deformations_.end());
    parallelFor(jobs.size(), [&](size_t i) {
      *jobs[i].second = deformed(model_, jobs[i].first, pose_.nodeToModel, detail_, log);
    });
    keepDecalRanks();
    for (ModelLight& light : state_.lights) {
      if (!isShown_[light.node]) light.intensity = 0;
    }
    pose_.nodes = std::move(state_.nodes);
    pose_.materials = std::move(state_.materials);
    pose_.cameras = std::move(state_.cameras);
    pose_.lights = std::move(state_.lights);
    return std::move(pose_);
  }

 private:
  void addNode(const ModelNode& node) {
    const Trs* trs = std::get_if<Trs>(&node.transform);
    const dmat4 local = trs != nullptr ? trs->matrix() : std::get<dmat4>(node.transform);
    pose_.nodeToModel.push_back(node.parent ? pose_.nodeToModel[*node.parent] * local : local);
    isShown_.push_back(node.isVisible && (!node.parent || isShown_[*node.parent]));
    dmat4 toModel = pose_.nodeToModel.back();
    if (node.skin) {
      const std::optional<dmat4>& toNode = model_.skins[*node.skin].toNode;
      toModel = toNode ? toModel * *toNode : dmat4(1);
    }
    if (!isShown_.back()) toModel = scaling(dvec3(0));
    for (size_t copy = 0; copy < std::max<size_t>(node.copies.size(), 1); ++copy) {
      for (const size_t mesh : node.meshes)
        pose_.instances.push_back({.mesh = meshOf(node, mesh),
                                   .toModel = node.copies.empty() ? toModel : toModel * node.copies[copy],
                                   .node = isShown_.size() - 1});
    }
  }

  /// Gives the mesh for the instance that is added next.
  std::shared_ptr<const Mesh> meshOf(const ModelNode& node, size_t index) {
    if (model_.meshes[index].isRigid) return model_.meshes[index].mesh;
    const bool hasRest = !model_.rest.instances.empty();
    if (hasRest && (detail_ == PoseDetail::Nodes || !isShown_.back()))
      return model_.rest.instances[pose_.instances.size()].mesh;
    return deformations_.try_emplace({index, node.skin, node.morphWeights}, std::make_shared<Mesh>())
        .first->second;
  }

  /// Looking for decals takes too long to do for each frame.
  void keepDecalRanks() {
    for (size_t i = 0; i < model_.rest.instances.size(); ++i) {
      const Instance& atRest = model_.rest.instances[i];
      if (atRest.mesh->primitives.size() == pose_.instances[i].mesh->primitives.size())
        pose_.instances[i].decalRanks = atRest.decalRanks;
    }
  }

  const Model& model_;
  PoseDetail detail_;
  ModelState state_;
  std::vector<bool> isShown_;
  std::map<Deformation, std::shared_ptr<Mesh>> deformations_;
  ModelPose pose_;
};

}  // namespace

const ModelNode& ModelState::node(size_t index) const {
  const auto changed = nodes.find(index);
  return changed != nodes.end() ? changed->second : model.nodes[index];
}

ModelNode& ModelState::changeNode(size_t index) {
  return nodes.try_emplace(index, model.nodes[index]).first->second;
}

Material& ModelState::changeMaterial(size_t index) {
  return materials.try_emplace(index, model.materials[index]).first->second;
}

ModelPose poseModel(const Model& model, std::optional<double> time, PoseDetail detail, Log& log) {
  return Poser(model, time, detail).pose(log);
}

Bounds ModelPose::bounds(const dmat4& transform) const {
  Bounds box;
  for (const auto& [mesh, toModel, decalRanks, node] : instances) {
    if (!collapses(toModel, *mesh)) box.add(boundsOf(*mesh, transform * toModel * translation(mesh->origin)));
  }
  return box;
}

bool collapses(const dmat4& transform, const Mesh& mesh) {
  const dmat3 m(transform);
  const double size = largest(glm::max(glm::abs(m[0]), glm::max(glm::abs(m[1]), glm::abs(m[2]))));
  const auto spansPlane = [&](int a, int b) { return glm::cross(m[a] / size, m[b] / size) != dvec3(0); };
  if (size == 0) return true;
  if (spansPlane(0, 1) || spansPlane(1, 2) || spansPlane(2, 0)) return false;
  // Squeezed into a line, faces vanish, while points and lines do not.
  return mesh.count(Topology::Points) + mesh.count(Topology::Lines) == 0;
}

Bounds boundsOf(const Mesh& mesh, const dmat4& transform) {
  if (keepsBoxesTight(transform)) return mesh.bounds.transformed(transform);
  Bounds box;
  for (const vec3& position : mesh.positions) box.add(transformPoint(transform, position));
  return box;
}

}  // namespace headlight
