#pragma once

#include <array>

#include "core/gl/target.h"
#include "core/render/surface_painter.h"

namespace headlight {

/// Lays translucent surfaces over the solid ones, a layer at a time from the front. Each pixel gets its own
/// order, so the result is right for any order of objects, and for surfaces that cross.
class TransparencyPass {
 public:
  /// `scene` has one sample a pixel and holds the solid surfaces. It is left bound.
  void draw(const gl::Target& scene, const std::vector<DrawItem>& items, SurfacePainter& painter,
            gl::Programs& programs);

 private:
  std::array<gl::Target, 2> layers_;
  gl::Target gathered_;
  gl::Query query_ = gl::Query::create();
};

}  // namespace headlight
