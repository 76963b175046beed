#pragma once

#include "core/gl/target.h"
#include "core/render/realtime/lens_warp.h"
#include "core/render/realtime/rasterizers/surface_painter.h"

namespace headlight {

/// Draws all of a Film's AOVs at once.
class AovPass {
 public:
  explicit AovPass(SurfacePainter& painter) : painter_(painter) {}

  /// `warp` is that of the frame's lens, or null if that has no distortion.
  void draw(const Frame& frame, const LensWarp* warp, Film& film);

 private:
  /// Draws a window, and returns its first `size` pixels as the AOVs' shader functions give them.
  std::vector<AovImage> drawTile(const DrawList& list, const Window& window, ivec2 size,
                                 const std::vector<const Aov*>& aovs);

  SurfacePainter& painter_;
  gl::Target target_;
};

}  // namespace headlight
