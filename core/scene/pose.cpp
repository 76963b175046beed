#include "core/scene/pose.h"

namespace headlight {

namespace {

std::vector<Placement> placeInstances(
    const Scene& scene, const std::vector<dmat4>& poses,
    const std::function<std::span<const Instance>(size_t object)>& instancesOf) {
  std::vector<Placement> placed;
  for (size_t i = 0; i < scene.objects.size(); ++i) {
    const Object& object = scene.objects[i];
    if (!object.isDrawn()) continue;
    for (const Instance& instance : instancesOf(i)) {
      const Mesh& mesh = *instance.mesh;
      if (mesh.positions.empty()) continue;
      const dmat4 toWorld = poses[i] * object.modelToObject * instance.toModel * translation(mesh.origin);
      if (collapses(toWorld, mesh)) continue;
      const Bounds box = mesh.bounds.transformed(toWorld);
      constexpr double farthest = 1e60;
      if (box.empty() || !(largest(glm::max(-box.min, box.max)) < farthest)) {
        throw InputError(object.where,
                         "this object's transforms take it out of the range of numbers; scale it down");
      }
      placed.push_back(
          {instance.mesh, toWorld, i, instance.node, object.extentOf(mesh), instance.decalRanks});
    }
  }
  // With nothing to see, the camera still frames what is there, so that a blank picture can be explained.
  if (std::all_of(placed.begin(), placed.end(),
                  [](const Placement& each) { return each.extent().positions.empty(); })) {
    for (Placement& placement : placed) placement.seen = nullptr;
  }
  return placed;
}

}  // namespace

std::vector<dmat4> objectPoses(const Scene& scene, double time, double spinDegrees) {
  const auto& [axis, pivot] = scene.turntable;
  std::vector<dmat4> poses;
  poses.reserve(scene.objects.size());
  for (const Object& object : scene.objects) {
    const dvec3 angles = object.rotation.at(time);
    dmat4 local = translation(object.position.at(time)) * rotation(2, angles.z) * rotation(1, angles.y) *
                  rotation(0, angles.x) * scaling(object.scale.at(time));
    if (spinDegrees != 0 && !object.parent && (poses.empty() || !scene.hasStage))
      local = translation(pivot) * rotation(axis, spinDegrees) * translation(-pivot) * local;
    poses.push_back(object.parent ? poses[*object.parent] * local : local);
  }
  return poses;
}

ModelPoses modelPoses(const Scene& scene, double time, PoseDetail detail) {
  ModelPoses poses(scene.objects.size());
  std::map<const Model*, std::shared_ptr<const ModelPose>> known;
  Log toldAtRest;
  for (size_t i = 0; i < poses.size(); ++i) {
    if (!scene.objects[i].isDrawn()) continue;
    const std::shared_ptr<const Model>& model = scene.objects[i].model;
    poses[i] = {model, &model->rest};
    if (!model->animation) continue;
    std::shared_ptr<const ModelPose>& pose = known[model.get()];
    if (!pose)
      pose = std::make_shared<const ModelPose>(
          poseModel(*model, model->animation->timeInClip(time), detail, toldAtRest));
    poses[i] = pose;
  }
  return poses;
}

std::vector<Placement> placements(const Scene& scene, const std::vector<dmat4>& poses,
                                  const ModelPoses& models) {
  return placeInstances(scene, poses, [&](size_t object) { return std::span(models[object]->instances); });
}

std::vector<Placement> framedPlacements(const Scene& scene, double time, double spinDegrees) {
  Instance sweep;
  return placeInstances(scene, objectPoses(scene, time, spinDegrees), [&](size_t index) {
    const Object& object = scene.objects[index];
    sweep.mesh = object.sweep;
    return object.sweep ? std::span<const Instance>(&sweep, 1) : std::span(object.model->rest.instances);
  });
}

Bounds boundsOf(const std::vector<Placement>& placed) {
  Bounds box;
  for (const Placement& placement : placed) box.add(boundsOf(placement.extent(), placement.toWorld));
  return box;
}

bool geometryMoves(const Scene& scene) {
  return std::any_of(scene.objects.begin(), scene.objects.end(), [](const Object& object) {
    return object.position.moves() || object.rotation.moves() || object.scale.moves();
  });
}

}  // namespace headlight
