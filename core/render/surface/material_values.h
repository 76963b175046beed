#pragma once

#include "core/render/surface/draw_list.h"

namespace headlight {

/// A material as the shaders want it, with the terms that the frame does not show set to zero.
struct MaterialValues {
  /// As material.glsl reads it.
  mat4 packed{0};
  vec3 ambient{0};

  MaterialValues(const Material& material, bool hasVertexColors, bool isPbr, const Frame& frame);
};

}  // namespace headlight
