#pragma once

#include "core/gl/target.h"
#include "core/render/surface/surface_painter.h"

namespace headlight {

/// Draws output layers, all at once.
class LayerPass {
 public:
  std::vector<LayerImage> draw(const Frame& frame, const std::vector<const Layer*>& layers,
                               SurfacePainter& painter);

 private:
  gl::Target target_;
};

}  // namespace headlight
