#include "core/scene/advice/stillness.h"

#include "core/base/text/strings.h"

namespace headlight {
namespace {

/// Returns a camera that the model's clip moves, or null.
const ModelCamera* movingCamera(const Model& model, Log& log) {
  if (model.cameras.empty()) return nullptr;
  const ModelPose first = poseModel(model, 0, PoseDetail::Nodes, log);
  for (const double time : model.animation->sampleTimes(8)) {
    const ModelPose pose = poseModel(model, time, PoseDetail::Nodes, log);
    for (const ModelCamera& camera : model.cameras) {
      if (pose.nodeToModel[camera.node] != first.nodeToModel[camera.node]) return &camera;
    }
  }
  return nullptr;
}

}  // namespace

void noteStillness(const Scene& scene, Log& log) {
  bool hasClips = false;
  for (const Object& object : scene.objects) {
    if (const ModelCamera* own =
            object.isAnimated() && !scene.camera.position ? movingCamera(*object.model, log) : nullptr)
      log.note(object.model->where, "the clip moves its camera {}; --camera picks that one",
               quote(own->names[0]));
    if (!object.isDrawn() || object.isAnimated() || object.model->clips.empty()) continue;
    hasClips = true;
    log.note(object.model->where,
             "it stays at rest; --animation or the key 'animation' plays one of its clips: {}",
             clipList(object.model->clips));
  }
  if (!hasClips && !scene.changesWithTime)
    log.note(scene.where,
             "nothing moves with time, so the frames are all alike; 'headlight orbit' makes a turntable");
}

}  // namespace headlight
