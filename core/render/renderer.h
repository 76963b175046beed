#pragma once

#include <memory>

#include "core/image/layers.h"
#include "core/scene/frame.h"

namespace headlight {

/// The kind of driver to go easy on. It changes the time that a picture takes, not the picture.
enum class Tuning { Gpu, Software };

/// A Frame in, an Image out. It uses the GL context that is current on its thread, and keeps programs,
/// targets and uploads from one frame to the next. Throws MachineError, or InputError for a user's shader.
class Renderer {
 public:
  explicit Renderer(Tuning tuning);
  Renderer(const Renderer&) = delete;
  Renderer& operator=(const Renderer&) = delete;
  ~Renderer();

  Image render(const Frame& frame);
  std::vector<LayerImage> renderLayers(const Frame& frame, const std::vector<const Layer*>& layers);

 private:
  class Pipeline;
  std::unique_ptr<Pipeline> pipeline_;
};

}  // namespace headlight
