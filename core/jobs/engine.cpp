#include "core/jobs/engine.h"

#include <future>

#include "core/scene/idle_lights.h"

namespace headlight {

std::unique_ptr<ShotList> Engine::load(const SceneRequest& request, const ShotPlan& plan, Assets& assets) {
  Log& log = assets.log();
  const auto read = [&] {
    Scene scene = loadScene(request, assets);
    std::vector<Shot> planned = plan(scene);
    auto shots = timed(log, "frame the scene",
                       [&] { return std::make_unique<ShotList>(std::move(scene), std::move(planned)); });
    noteIdleLights(*shots, log);
    return shots;
  };
  if (renderer_) return read();
  std::future<std::unique_ptr<ShotList>> shots = std::async(std::launch::async, read);
  try {
    timed(log, "start the context", [&] { start(); });
  } catch (const MachineError&) {
    shots.get();  // A fault in the input is told first, as it would be on any machine.
    throw;
  }
  return shots.get();
}

void Engine::start() {
  if (!context_) context_.emplace(device_);
  if (!renderer_) renderer_.emplace(context_->driver().isSoftware ? Tuning::Software : Tuning::Gpu);
}

void Engine::restart() {
  renderer_.reset();
  context_.reset();
}

const gl::Context& Engine::context() {
  start();
  return *context_;
}

Renderer& Engine::renderer() {
  start();
  return *renderer_;
}

}  // namespace headlight
