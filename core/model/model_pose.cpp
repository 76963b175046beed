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

/// The nodes that a clip changes, as they are at one time.
class AnimatedNodes {
 public:
  AnimatedNodes(const Model& model, const Clip& clip, double time) : model_(model) {
    for (const Channel& channel : clip.channels)
      set(changed_.try_emplace(channel.node, model.nodes[channel.node]).first->second, channel.property,
          channel.at(time));
  }

  const ModelNode& operator[](size_t index) const {
    const auto changed = changed_.find(index);
    return changed != changed_.end() ? changed->second : model_.nodes[index];
  }

 private:
  static void set(ModelNode& node, Channel::Property property, const std::vector<double>& value) {
    using enum Channel::Property;
    if (property == MorphWeights) node.morphWeights = value;
    Trs* trs = std::get_if<Trs>(&node.transform);
    if (trs == nullptr) return;
    if (property == Translation) trs->translation = {value[0], value[1], value[2]};
    if (property == Rotation) trs->rotation = {value[0], value[1], value[2], value[3]};
    if (property == Scale) trs->scale = {value[0], value[1], value[2]};
  }

  const Model& model_;
  std::map<size_t, ModelNode> changed_;
};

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
              Log& log) {
  const ModelMesh& source = model.meshes[wanted.mesh];
  Mesh mesh = *source.mesh;
  for (size_t i = 0; i < std::min(wanted.morphWeights.size(), source.morphTargets.size()); ++i) {
    if (wanted.morphWeights[i] != 0) applyMorphTarget(mesh, source.morphTargets[i], wanted.morphWeights[i]);
  }
  if (wanted.skin && !model.skins[*wanted.skin].joints.empty()) {
    std::vector<dmat4> joints;
    for (const auto& [node, inverseBind] : model.skins[*wanted.skin].joints)
      joints.push_back(nodeToModel[node] * inverseBind);
    applySkin(mesh, source.jointWeights, joints);
  }
  prepareMesh(mesh, model.options, model.isExact, model.where, log);
  return mesh;
}

}  // namespace

ModelPose poseModel(const Model& model, const Clip& clip, double time, Log& log) {
  const AnimatedNodes nodes(model, clip, time);
  const std::vector<dmat4> once = {dmat4(1)};
  std::map<Deformation, std::shared_ptr<Mesh>> deformations;
  ModelPose pose;
  pose.nodeToModel.reserve(model.nodes.size());
  for (size_t i = 0; i < model.nodes.size(); ++i) {
    const ModelNode& node = nodes[i];
    const Trs* trs = std::get_if<Trs>(&node.transform);
    const dmat4 local = trs != nullptr ? trs->matrix() : std::get<dmat4>(node.transform);
    pose.nodeToModel.push_back(node.parent ? pose.nodeToModel[*node.parent] * local : local);

    for (const dmat4& copy : node.copies.empty() ? once : node.copies) {
      for (const size_t index : node.meshes) {
        std::shared_ptr<Mesh> mesh = model.meshes[index].mesh;
        if (!model.meshes[index].isRigid)
          mesh = deformations.try_emplace({index, node.skin, node.morphWeights}, std::make_shared<Mesh>())
                     .first->second;
        pose.instances.push_back({mesh, node.skin ? copy : pose.nodeToModel[i] * copy});
      }
    }
  }

  // A joint may come after the node that it deforms, so the meshes are filled in last.
  const std::vector<std::pair<Deformation, std::shared_ptr<Mesh>>> jobs(deformations.begin(),
                                                                        deformations.end());
  parallelFor(jobs.size(),
              [&](size_t i) { *jobs[i].second = deformed(model, jobs[i].first, pose.nodeToModel, log); });
  return pose;
}

Bounds ModelPose::bounds(const dmat4& transform) const {
  Bounds box;
  for (const auto& [mesh, toModel, decalLayers] : instances) {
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
  return mesh.count(Primitive::Points) + mesh.count(Primitive::Lines) == 0;
}

Bounds boundsOf(const Mesh& mesh, const dmat4& transform) {
  if (keepsBoxesTight(transform)) return mesh.bounds.transformed(transform);
  Bounds box;
  for (const vec3& position : mesh.positions) box.add(transformPoint(transform, position));
  return box;
}

}  // namespace headlight
