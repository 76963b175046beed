#pragma once

#include "core/gl/target.h"
#include "core/render/realtime/effects/depth_cache.h"
#include "core/render/realtime/rasterizers/surface_painter.h"
#include "core/render/realtime/surface/film_programs.h"

namespace headlight {

/// The soft shadow on an unseen floor under the scene.
class GroundPass {
 public:
  /// Works the shadow out from a view from below, unless the last frame's still holds.
  void prepare(const Frame& frame, SurfacePainter& painter);
  bool shows(const Frame& frame) const;
  /// Returns the floor's depths over a window that is drawn at `size`.
  raster::DepthPlane depthPlane(const View& view, const Window& window, ivec2 size) const;
  /// Darkens the bound target, which holds the solid surfaces of `window`.
  void draw(const Frame& frame, const View& view, const Window& window, ivec2 size,
            const FilmPrograms& film) const;

 private:
  DepthCache cache_;
  gl::Target heights_;
  gl::Texture shade_;
  /// The strength and the softness that the kept shadow was made with.
  dvec2 tuning_{0};
  /// Takes the unit square to the floor. It is empty if nothing casts a shadow.
  std::optional<dmat4> groundToWorld_;
};

}  // namespace headlight
