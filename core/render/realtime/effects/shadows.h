#pragma once

#include "core/render/realtime/effects/depth_cache.h"
#include "core/render/realtime/rasterizers/surface_painter.h"

namespace headlight {

/// Shadow maps for a frame's lights, as slices of one texture.
class ShadowPass {
 public:
  /// Draws the maps unless the last frame's still hold, binds them, and fills in the extras' shadow slices.
  void draw(const Frame& frame, const View& view, SurfacePainter& painter, LightingExtras& extras);
  static void setUniforms(const gl::Program& program, const Frame& frame);

 private:
  void drawSlices(const std::vector<std::shared_ptr<const Frame>>& casters,
                  const std::vector<Camera>& cameras, int side, SurfacePainter& painter);

  DepthCache cache_;
  gl::Target maps_;
  gl::Buffer views_;
};

}  // namespace headlight
