#pragma once

#include "core/gl/target.h"
#include "core/render/lens_warp.h"
#include "core/render/surface/surface_painter.h"

namespace headlight {

/// Draws AOVs, all at once.
class AovPass {
 public:
  /// `warp` is that of the frame's lens, or null if that has no distortion.
  std::vector<AovImage> draw(const Frame& frame, const std::vector<const Aov*>& aovs, const LensWarp* warp,
                             SurfacePainter& painter);

 private:
  /// The first `size` pixels of a window, as the AOVs' functions give them.
  std::vector<AovImage> drawTile(const DrawList& list, const Window& window, ivec2 size,
                                 const std::vector<const Aov*>& aovs, SurfacePainter& painter);

  gl::Target target_;
};

}  // namespace headlight
