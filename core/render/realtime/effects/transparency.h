#pragma once

#include <array>

#include "core/gl/target.h"
#include "core/render/realtime/effects/splat_pass.h"
#include "core/render/realtime/rasterizers/surface_painter.h"

namespace headlight {

/// Lays translucent surfaces over the solid ones, a peel at a time from the back, so that glass finds all
/// that is behind it. Each pixel gets its own order, so the result is right for any order of objects, for
/// surfaces that cross, and for those in one plane.
class TransparencyPass {
 public:
  /// `scene` has one sample a pixel and holds the solid surfaces. It is left bound. The splats that lie
  /// behind each peel are drawn before it; they may be null.
  void draw(const gl::Target& scene, const DrawList& list, SurfacePainter& painter, SplatPass* splats);

 private:
  /// Draws the farthest remaining surfaces into the bound depths. Returns false if none remain.
  bool peel(const DrawList& list, SurfacePainter& painter) const;
  /// Copies the bound scene, with mipmaps, for effects/refraction.glsl.
  void keepBackdrop(const gl::TargetSpec& scene);

  gl::Target opaqueDepth_;
  /// This peel and the one before take turns in the two targets.
  std::array<gl::Target, 2> depths_;
  std::array<gl::Texture, 2> backdrop_;
  ivec2 backdropSize_{0};
  gl::Query query_ = gl::Query::create();
};

}  // namespace headlight
