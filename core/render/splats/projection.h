#pragma once

#include <glm/ext/vector_uint2_sized.hpp>

#include "core/render/view.h"

namespace headlight {

/// A splat in the picture. At an offset (x, y) from its centre, its alpha is
/// 2 ^ (logOpacity + conic · (x², xy, y²)).
struct ScreenSplat {
  vec2 centre;
  vec3 conic;
  float logOpacity;
  vec3 color;
  /// The depth of the splat's centre, in view units.
  float depth;
  /// The box of the pixels that it may touch. For one that touches none, `first` is past `last`.
  glm::u16vec2 first;
  glm::u16vec2 last;
};

/// A splat ends where its alpha falls below 1/255.
constexpr float leastLogAlpha = -7.994353F;

/// Projects each of a draw's splats, on all cores. `oversampling` is the Frame's.
void projectSplats(const Draw& draw, const View& view, double oversampling, ScreenSplat* out);

}  // namespace headlight
