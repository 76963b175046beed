#include "core/scene/pose.h"

namespace headlight {

std::vector<dmat4> objectPoses(const Scene& scene, double time) {
  std::vector<dmat4> poses;
  poses.reserve(scene.objects.size());
  for (const Object& object : scene.objects) {
    const dvec3 angles = object.rotation.at(time);
    const dmat4 local = translation(object.position.at(time)) * rotation(2, angles.z) *
                        rotation(1, angles.y) * rotation(0, angles.x) * scaling(object.scale.at(time));
    poses.push_back(object.parent ? poses[*object.parent] * local : local);
  }
  return poses;
}

std::vector<Placement> placements(const Scene& scene, const std::vector<dmat4>& poses) {
  std::vector<Placement> placed;
  for (size_t i = 0; i < scene.objects.size(); ++i) {
    const Object& object = scene.objects[i];
    if (!object.visible || !object.model) continue;
    for (const Instance& instance : object.model->rest.instances) {
      const Mesh& mesh = *instance.mesh;
      if (mesh.parts.empty()) continue;
      const dmat4 toWorld = poses[i] * object.modelToObject * instance.toModel * translation(mesh.origin);
      if (collapses(toWorld, mesh)) continue;
      const Bounds box = mesh.bounds.transformed(toWorld);
      constexpr double farthest = 1e60;
      if (box.empty() || !(largest(glm::max(-box.min, box.max)) < farthest)) {
        throw InputError(object.where,
                         "this object's transforms take it out of the range of numbers; scale it down");
      }
      placed.push_back({instance.mesh, toWorld, i, object.extents ? object.extents->at(&mesh) : nullptr,
                        instance.decalLayers});
    }
  }
  // With nothing to see, the camera still frames what is there, so that a blank picture can be explained.
  if (std::all_of(placed.begin(), placed.end(),
                  [](const Placement& each) { return each.extent().positions.empty(); })) {
    for (Placement& placement : placed) placement.seen = nullptr;
  }
  return placed;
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
