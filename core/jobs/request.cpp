#include "core/jobs/request.h"

#include "core/base/limits.h"
#include "core/scene/idle_flags.h"

namespace headlight {
namespace {

int frameCount(const Request& request, const Scene& scene) {
  if (request.frames) return *request.frames;
  const double count = std::max(1.0, std::round(scene.duration * request.fps));
  if (count > limits::frames) {
    throw InputError(scene.where,
                     "{:g} seconds make {:g} frames, past the limit of {}; lower 'duration' or --fps",
                     scene.duration, count, limits::frames);
  }
  return static_cast<int>(count);
}

}  // namespace

std::vector<Shot> planShots(const Request& request, const Scene& scene) {
  constexpr int usualViews = 24;
  const double time = request.time.value_or(0);
  if (request.mode == Mode::Render) return {{time}};
  if (request.mode == Mode::Views) return viewShots(request.frames.value_or(usualViews), time, request.views);
  return sequenceShots(scene, frameCount(request, scene), request.mode == Mode::Orbit);
}

std::vector<std::string> idleFlagsOf(const Request& request, const ShotList& shots) {
  const bool timeRuns = request.mode == Mode::Orbit || request.mode == Mode::Animate;
  std::vector<std::string> notes =
      idleOverrides(request.scene.overrides, shots, {request.dataSet.color, timeRuns && !request.frames});
  if (request.time && !timeRuns && !shots.scene().changesWithTime)
    notes.push_back(idleFlagNote("--time", "nothing moves with time"));
  return notes;
}

}  // namespace headlight
