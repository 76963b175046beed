#pragma once

#include "core/gl/objects.h"
#include "core/render/view.h"

namespace headlight {

/// What a shader is specialised to. Lights are sorted so that each kind is one run.
struct LightLayout {
  int count = 0;
  int directional = 0;
  /// No light from this index on has a specular colour.
  int withHighlight = 0;
  /// Where the scene's first enabled light went.
  int first = 0;
};

/// A frame's lights in the uniform block of lights.glsl.
class LightBlock {
 public:
  static constexpr GLuint binding = 0;

  LightLayout upload(const Frame& frame, const View& view);

 private:
  gl::Buffer buffer_;
};

}  // namespace headlight
