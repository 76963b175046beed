#pragma once

#include "core/gl/target.h"
#include "core/render/realtime/rasterizers/surface_painter.h"

namespace headlight {

/// The surface at a pixel's centre.
struct ShapeSample {
  vec2 normalXy;
  /// The depth is along the view axis, in view units.
  float depth;
  /// The object's number, negative if the normal's z is; 0 where nothing is.
  float signedObject;

  bool isEmpty() const { return signedObject == 0; }
  int object() const { return static_cast<int>(std::abs(signedObject)); }
  vec3 normal() const {
    return {normalXy,
            std::copysign(std::sqrt(std::max(1 - glm::dot(normalXy, normalXy), 0.0F)), signedObject)};
  }
};

class ShapePass {
 public:
  /// Draws a window of the picture into `size` pixels, and leaves them bound. The painter must have begun.
  const gl::Target& draw(const DrawList& list, const Window& window, ivec2 size, SurfacePainter& painter) {
    target_.require({.size = size, .colors = {GL_RGBA32F}, .depth = true});
    target_.clear(vec4(0));
    painter.setWindow(window);
    painter.paintSolid(list, target_);
    return target_;
  }

  /// Reads back what draw() made, row by row.
  const std::vector<ShapeSample>& read() {
    const ivec2 size = target_.spec().size;
    samples_.resize(areaOf(size));
    glReadPixels(0, 0, size.x, size.y, GL_RGBA, GL_FLOAT, samples_.data());
    return samples_;
  }

 private:
  gl::Target target_;
  std::vector<ShapeSample> samples_;
};

}  // namespace headlight
