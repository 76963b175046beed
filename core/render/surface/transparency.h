#pragma once

#include <array>

#include "core/gl/target.h"
#include "core/render/surface/surface_painter.h"

namespace headlight {

/// Lays translucent surfaces over the solid ones, a layer at a time from the front. Each pixel gets its own
/// order, so the result is right for any order of objects, for surfaces that cross, and for those in one
/// plane.
class TransparencyPass {
 public:
  /// `scene` has one sample a pixel and holds the solid surfaces. It is left bound.
  void draw(const gl::Target& scene, const std::vector<DrawItem>& items, SurfacePainter& painter,
            gl::Programs& programs);

 private:
  /// Of this layer and the one before.
  std::array<gl::Target, 2> depths_;
  gl::Target layer_;
  gl::Target gathered_;
  gl::Query query_ = gl::Query::create();
};

}  // namespace headlight
