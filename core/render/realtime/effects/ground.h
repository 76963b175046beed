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
  /// Over a window that is drawn at `size`.
  raster::DepthPlane depthPlane(const View& view, const Window& window, ivec2 size) const;
  /// Darkens the bound target, which holds the solid surfaces of `window`.
  void draw(const Frame& frame, const View& view, const Window& window, ivec2 size,
            const FilmPrograms& film) const;

 private:
  DepthCache cache_;
  gl::Target heights_;
  gl::Texture shade_;
  /// Its strength and softness.
  dvec2 tuning_{0};
  /// From the unit square to the floor; empty if nothing casts.
  std::optional<dmat4> groundToWorld_;
};

}  // namespace headlight
