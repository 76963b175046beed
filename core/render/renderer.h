#pragma once

#include <memory>

#include "core/base/log.h"
#include "core/film/aov.h"
#include "core/render/route.h"

namespace headlight {

/// A Frame in, an Image out. It uses the GL context that is current on its thread, and keeps programs,
/// targets and uploads from one frame to the next. Throws MachineError, or InputError for a user's shader.
class Renderer {
 public:
  Renderer(Rasterizer wanted, bool isSoftware);
  Renderer(const Renderer&) = delete;
  Renderer& operator=(const Renderer&) = delete;
  ~Renderer();

  Image render(const Frame& frame, Log& log);
  std::vector<AovImage> renderAovs(const Frame& frame, const std::vector<const Aov*>& aovs, Log& log);

  size_t programCount() const;

 private:
  class Pipeline;
  std::unique_ptr<Pipeline> pipeline_;
};

}  // namespace headlight
