#include "core/jobs/request.h"

#include "core/base/limits.h"
#include "core/base/system/input_file.h"
#include "core/base/text/strings.h"
#include "core/image/animation/sequence_writer.h"
#include "core/scene/idle_flags.h"

namespace headlight {
namespace {

bool timeRuns(const Request& request) {
  return request.mode == Mode::Orbit || request.mode == Mode::Animate;
}

bool durationSetsRate(const Request& request, const Scene& scene) {
  const std::vector<Override>& overrides = request.scene.overrides;
  const bool isGiven = std::any_of(overrides.begin(), overrides.end(),
                                   [](const Override& each) { return each.key == "duration"; });
  return request.frames && !request.fps && (isGiven || (scene.lastsOneClip && timeRuns(request)));
}

/// Null if its clip moves none.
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

int frameCount(const Request& request, const Scene& scene) {
  if (request.frames) return *request.frames;
  const double count = std::max(1.0, std::round(scene.duration * frameRate(request, scene)));
  if (count > limits::frames) {
    throw InputError(scene.where,
                     "{:g} seconds make {:g} frames, past the limit of {}; lower 'duration' or --fps",
                     scene.duration, count, limits::frames);
  }
  return static_cast<int>(count);
}

}  // namespace

bool Request::hasFrameRate() const {
  return isAnimationFile(output) && !columns && endingOf(output) != ".html";
}

std::vector<Shot> planShots(const Request& request, Scene& scene) {
  constexpr int usualViews = 24;
  const double time = request.time.value_or(0);
  if (request.mode == Mode::Render) return {{time}};
  if (request.mode == Mode::Views) return viewShots(request.frames.value_or(usualViews), time, request.views);
  if (request.mode == Mode::Animate) return sequenceShots(scene, frameCount(request, scene), {.degrees = 0});
  if (scene.lastsOneClip) scene.duration *= std::max(1.0, std::round(Scene::usualDuration / scene.duration));
  if (request.turn.spinAxis) scene.turntable = {*request.turn.spinAxis, turntablePivot(scene)};
  return sequenceShots(scene, frameCount(request, scene), request.turn);
}

double frameRate(const Request& request, const Scene& scene) {
  if (!durationSetsRate(request, scene)) return request.fps.value_or(30);
  return std::clamp(*request.frames / scene.duration, limits::slowestFps, limits::fastestFps);
}

void noteStillness(const Scene& scene, Log& log) {
  bool hasClips = false;
  for (const Object& object : scene.objects) {
    if (const ModelCamera* own =
            object.isAnimated() && !scene.camera.position ? movingCamera(*object.model, log) : nullptr)
      log.note(object.model->where, "the clip moves its camera {}; --camera picks that one",
               quote(own->names[0]));
    if (!object.visible || !object.model || object.isAnimated() || object.model->clips.empty()) continue;
    hasClips = true;
    log.note(object.model->where,
             "it stays at rest; --animation or the key 'animation' plays one of its clips: {}",
             clipList(object.model->clips));
  }
  if (!hasClips && !scene.changesWithTime)
    log.note(scene.where,
             "nothing moves with time, so the frames are all alike; 'headlight orbit' makes a turntable");
}

std::vector<std::string> idleFlagsOf(const Request& request, const ShotList& shots) {
  const bool isPlayed = request.hasFrameRate();
  const bool lasts =
      (timeRuns(request) && !request.frames) || (isPlayed && durationSetsRate(request, shots.scene()));
  std::vector<std::string> notes =
      idleOverrides(request.scene.overrides, shots, {request.dataSet.color, lasts});
  if (request.time && !timeRuns(request) && !shots.scene().changesWithTime)
    notes.push_back(idleFlagNote("--time", "nothing moves with time"));
  return notes;
}

}  // namespace headlight
