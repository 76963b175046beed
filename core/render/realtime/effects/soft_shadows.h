#pragma once

#include "core/gl/target.h"
#include "core/render/realtime/effects/screen_map.h"
#include "core/render/realtime/rasterizers/surface_painter.h"
#include "core/trace/soft_shadows/light_tracer.h"

namespace headlight {

/// Draws the visible surfaces into a G-buffer, has rays traced from them, and hands the result to the shaders
/// as a map. One map serves all tiles. It has a sheet for the solid surfaces, and one for the nearest
/// translucent ones.
class SoftShadowPass {
 public:
  /// Leaves the map bound, and describes its layout in `extras`.
  void draw(const Frame& frame, const View& view, const DrawList& list, SurfacePainter& painter,
            LightingExtras& extras);
  void setUniforms(const gl::Program& program) const;

 private:
  void makeRoom(ivec2 size, int sheets, int slicesEach);
  /// Reads the bound target, and uploads its normals and depths as this sheet's shapes.
  GBuffer readGBuffer(const View& view, const ScreenMap& screen, int sheet) const;

  LightTracer tracer_;
  gl::Target gBuffer_;
  gl::Texture shapes_;
  gl::Texture values_;
  glm::ivec4 room_{0};
  mat4 viewToMap_{1};
  dmat4 worldToMap_{1};
};

}  // namespace headlight
