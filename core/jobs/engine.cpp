#include "core/jobs/engine.h"

#include "core/base/background_task.h"
#include "core/base/limits.h"
#include "core/base/system/input_file.h"
#include "core/jobs/sequence.h"
#include "core/jobs/still.h"
#include "core/scene/advice/idle_flags.h"
#include "core/scene/advice/idle_lights.h"
#include "core/scene/advice/stillness.h"

namespace headlight {

namespace {

/// A GIF's pixel is either clear or opaque, which would make a black blob of the ground's shadow.
void leaveOutSoftShadow(Scene& scene, const fs::path& gif, Log& log) {
  if (!scene.settings.isTransparent() || !std::exchange(scene.settings.effects.ground, false)) return;
  log.note(
      {gif.string()},
      "a transparent GIF cannot hold a soft shadow, so the ground is left out; a .webp or .apng keeps it");
}

SceneRequest sceneRequestFor(const Request& request, const std::optional<CameraSet>& cameras) {
  SceneRequest wanted = request.scene;
  if (!request.dataSet.color) wanted.use = SceneUse::Aovs;
  wanted.aovs = request.dataSet.aovs;
  wanted.playsFirstClip = request.mode == Mode::Animate;
  const bool repeatsPictures = cameras && cameras->carriesRig;
  wanted.fixesRig =
      request.dataSet.layout != Layout::None || (request.mode == Mode::Views && !repeatsPictures);
  if (!cameras) return wanted;
  wanted.keepsFileAxes = cameras->keepsFileAxes;
  wanted.hasUprightSplats = !cameras->turnsSplatsOver;
  const auto hasSize = [](const CalibratedCamera& camera) { return camera.intrinsics.size.has_value(); };
  if (std::all_of(cameras->cameras.begin(), cameras->cameras.end(), hasSize))
    wanted.size = cameras->cameras[0].intrinsics.size;
  return wanted;
}

}  // namespace

JobResult Engine::run(const Request& request, Log& log) {
  return request.mode == Mode::Render ? renderStill(*this, request, log)
                                      : renderSequence(*this, request, log);
}

std::unique_ptr<ShotList> Engine::load(const Request& request, Assets& assets) {
  Log& log = assets.log();
  const auto read = [&] {
    std::optional<CameraSet> cameras;
    if (request.fromCameras)
      withSteadyInputs(
          [&] { cameras = readCameraSet(*request.fromCameras, request.scene.input, files_, log); });
    Scene scene = loadScene(sceneRequestFor(request, cameras), assets);
    if (request.mode == Mode::Animate) noteStillness(scene, log);
    if (endingOf(request.output) == ".gif") leaveOutSoftShadow(scene, request.output, log);
    std::vector<Shot> planned = cameras ? planShots(request, *cameras) : planShots(request, scene);
    auto shots = timed(log, "frame the scene",
                       [&] { return std::make_unique<ShotList>(std::move(scene), std::move(planned)); });
    noteIdleLights(*shots, log);
    return shots;
  };
  if (realtime_) return read();
  BackgroundTask<std::unique_ptr<ShotList>> shots(read);
  try {
    timed(log, "start the context", [&] { start(); });
  } catch (const MachineError&) {
    shots.get();  // A fault in the input is told first, as it would be on any machine.
    throw;
  }
  return shots.get();
}

std::vector<std::string> Engine::idleFlags(const Request& request, const ShotList& shots) {
  std::vector<std::string> notes = idleFlagsOf(request, shots);
  if (rasterizer_ != Rasterizer::Cpu) return notes;
  const Route route = chooseRoute(rasterizer_, driver().isSoftware, shots.frame(0, PoseDetail::Nodes));
  if (!route.usesCpu) notes.push_back(idleFlagNote("--rasterizer cpu", route.reason));
  return notes;
}

void Engine::endJob() {
  files_.endJob();
  if (cache_) cache_->trim();
  if (realtime_ && realtime_->programCount() > limits::keptPrograms) stop();
}

void Engine::stop() {
  realtime_.reset();
  context_.reset();
}

void Engine::start() {
  if (!context_) context_.emplace(device_);
  if (!realtime_) realtime_.emplace(rasterizer_, context_->driver().isSoftware);
}

Film Engine::draw(const Take& take, const FilmSpec& spec, Log& log) {
  start();
  Film film(take.frame.settings, spec);
  try {
    realtime_->render(take, film, log);
  } catch (...) {
    // A picture that was left half drawn leaves GL in an unknown state, so the next gets a new context.
    stop();
    throw;
  }
  film.develop();
  return film;
}

const gl::DriverInfo& Engine::driver() {
  start();
  return context_->driver();
}

}  // namespace headlight
