#pragma once

#include "core/render/draw_list.h"

namespace headlight {

/// A material as the shaders want it, with the terms that the frame does not show set to zero.
struct MaterialValues {
  /// As material.glsl reads it.
  mat4 packed{0};
  vec3 ambient{0};

  MaterialValues(const Material& material, bool hasVertexColors, bool isPbr, const Frame& frame);
};

/// The plain grey of a bare model under the studio rig is so common that it is compiled in. This gives the
/// line that does so, or nothing for any other material.
std::string fixedMaterialDefine(const MaterialValues& values, const Frame& frame);

}  // namespace headlight
