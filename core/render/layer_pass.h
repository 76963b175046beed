#pragma once

#include "core/gl/target.h"
#include "core/render/lens_warp.h"
#include "core/render/surface/surface_painter.h"

namespace headlight {

/// Draws output layers, all at once.
class LayerPass {
 public:
  /// `warp` is that of the frame's lens, or null if that has no distortion.
  std::vector<LayerImage> draw(const Frame& frame, const std::vector<const Layer*>& layers,
                               const LensWarp* warp, SurfacePainter& painter);

 private:
  /// The first `size` pixels of a window, as the layers' functions give them.
  std::vector<LayerImage> drawTile(const DrawList& list, const Window& window, ivec2 size,
                                   const std::vector<const Layer*>& layers, SurfacePainter& painter);

  gl::Target target_;
};

}  // namespace headlight
