#pragma once

#include <functional>
#include <optional>

#include "core/gl/device.h"
#include "core/render/renderer.h"
#include "core/scene/read/load.h"
#include "core/scene/shot_list.h"

namespace headlight {

/// Picks the shots to make of a scene, once it is loaded.
using ShotPlan = std::function<std::vector<Shot>(const Scene&)>;

/// A context and a renderer that start when first needed, and then serve any number of jobs on one thread.
class Engine {
 public:
  explicit Engine(const gl::DeviceChoice& device) : device_(device) {}

  /// Loads a scene. If the context has yet to start, it does so meanwhile.
  std::unique_ptr<ShotList> load(const SceneRequest& request, const ShotPlan& plan, Assets& assets);

  const gl::Context& context();
  Renderer& renderer();
  /// After a DriverError the state of GL is undefined, so the next job gets a new context.
  void restart();

 private:
  void start();

  gl::DeviceChoice device_;
  std::optional<gl::Context> context_;
  std::optional<Renderer> renderer_;
};

/// What a job made.
struct JobResult {
  std::vector<std::string> outputs;
  ivec2 size{0};
  size_t frames = 1;
  /// Notes on flags that could not change it.
  std::vector<std::string> idleFlags;
};

}  // namespace headlight
