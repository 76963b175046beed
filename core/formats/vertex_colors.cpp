#include "core/formats/vertex_colors.h"

namespace headlight {
namespace {

/// Values a little over 1 are overbright, not almost black.
float fullScale(float highest) {
  return highest > 256 ? 65535.0F : highest >= 2 ? 255.0F : 1.0F;
}

}  // namespace

void normalizeColorRange(std::vector<vec4>& colors) {
  vec4 highest(0);
  for (const vec4& color : colors) highest = glm::max(highest, color);
  const vec4 scale(vec3(fullScale(largest(vec3(highest)))), fullScale(highest.a));
  for (vec4& color : colors) {
    for (int i = 0; i < 4; ++i) color[i] = color[i] < 0 ? 1 : color[i] / scale[i];
    if (highest.a == 0) color.a = 1;
  }
}

}  // namespace headlight
