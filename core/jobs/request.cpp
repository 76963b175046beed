#include "core/jobs/request.h"

#include "core/base/limits.h"
#include "core/base/system/input_file.h"
#include "core/film/film.h"
#include "core/image/animation/sequence_writer.h"
#include "core/scene/advice/idle_flags.h"

namespace headlight {
namespace {

bool timeRuns(const Request& request) {
  return request.mode == Mode::Orbit || request.mode == Mode::Animate;
}

bool durationSetsRate(const Request& request, const Scene& scene) {
  return request.frames && !request.fps &&
         (scene.hasOwnDuration || (scene.lastsOneClip && timeRuns(request)));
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

bool Request::makesOneFileAt(const fs::path& name) const {
  return mode == Mode::Render || columns || isAnimationFile(name);
}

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

std::vector<Shot> planShots(const Request& request, const CameraSet& set) {
  std::vector<Shot> shots;
  shots.reserve(set.cameras.size());
  for (const CalibratedCamera& camera : set.cameras) {
    Shot& shot = shots.emplace_back(Shot{request.time.value_or(camera.time.value_or(0))});
    shot.camera = std::make_shared<const CalibratedCamera>(camera);
  }
  return shots;
}

double frameRate(const Request& request, const Scene& scene) {
  if (!durationSetsRate(request, scene)) return request.fps.value_or(30);
  return std::clamp(*request.frames / scene.duration, limits::slowestFps, limits::fastestFps);
}

std::vector<std::string> idleFlagsOf(const Request& request, const ShotList& shots) {
  const bool isPlayed = request.hasFrameRate();
  const bool lasts =
      (timeRuns(request) && !request.frames) || (isPlayed && durationSetsRate(request, shots.scene()));
  std::vector<std::string> notes =
      idleOverrides(request.scene.overrides, sceneKeys(), shots,
                    {request.dataSet.color, lasts, request.dataSet.readsMaterials(),
                     mediumFor(request.output) == Medium::Linear});
  const std::vector<Object>& objects = shots.scene().objects;
  const auto hasClips = [](const Object& object) { return object.model && !object.model->clips.empty(); };
  if (request.time && !timeRuns(request) && !shots.scene().changesWithTime) {
    notes.push_back(idleFlagNote("--time", std::any_of(objects.begin(), objects.end(), hasClips)
                                               ? "no clip plays until --animation picks one"
                                               : "nothing moves with time"));
  }
  return notes;
}

}  // namespace headlight
