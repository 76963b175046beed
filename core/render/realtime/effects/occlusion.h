#pragma once

#include "core/render/realtime/effects/shape_pass.h"

namespace headlight {

/// Screen-space ambient occlusion. It is soft, so one map of modest size serves the whole picture, and tiles
/// have no seams.
class OcclusionPass {
 public:
  /// Draws the occlusion map, and leaves it bound for the surfaces' shaders.
  void draw(const Frame& frame, const View& view, const DrawList& list, SurfacePainter& painter,
            gl::Programs& programs);
  void setUniforms(const gl::Program& program) const;

 private:
  ShapePass geometry_;
  gl::Target unsmoothed_;
  gl::Target smoothed_;
  mat4 viewToMap_{1};
};

}  // namespace headlight
