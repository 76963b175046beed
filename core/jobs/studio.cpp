#include "core/jobs/studio.h"

#include <future>

#include "core/scene/idle_lights.h"

namespace headlight {

std::unique_ptr<Take> Studio::load(const SceneRequest& request, const ShotPlan& plan, Assets& assets) {
  Log& log = assets.log();
  const auto read = [&] {
    Scene scene = loadScene(request, assets);
    std::vector<Shot> shots = plan(scene);
    auto take = timed(log, "frame the scene",
                      [&] { return std::make_unique<Take>(std::move(scene), std::move(shots)); });
    noteIdleLights(*take, log);
    return take;
  };
  if (renderer_) return read();
  std::future<std::unique_ptr<Take>> take = std::async(std::launch::async, read);
  try {
    timed(log, "start the context", [&] { start(); });
  } catch (const MachineError&) {
    take.get();  // A fault in the input is told first, as it would be on any machine.
    throw;
  }
  return take.get();
}

void Studio::start() {
  if (!context_) context_.emplace(device_);
  if (!renderer_) renderer_.emplace(context_->driver().isSoftware ? Tuning::Software : Tuning::Gpu);
}

void Studio::restart() {
  renderer_.reset();
  context_.reset();
}

const gl::Context& Studio::context() {
  start();
  return *context_;
}

Renderer& Studio::renderer() {
  start();
  return *renderer_;
}

}  // namespace headlight
