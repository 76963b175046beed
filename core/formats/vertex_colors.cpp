#include "core/formats/vertex_colors.h"

#include <bit>

#include "core/image/color.h"

namespace headlight {
namespace {

/// Values a little over 1 are overbright, not almost black.
float fullScale(float highest) {
  return highest > 256 ? 65535.0F : highest >= 2 ? 255.0F : 1.0F;
}

}  // namespace

void yieldToVertexColors(const Mesh& mesh, std::vector<Material>& materials) {
  for (const Primitive& primitive : mesh.primitives) {
    const vec3 diffuse = materials[primitive.material].color("diffuse");
    if (diffuse == vec3(diffuse.r) && materials[primitive.material].takesVertexColors)
      materials[primitive.material].set("diffuse", std::nullopt);
  }
}

vec4 unpackColor(double value, bool isFloat) {
  // In text, some write the number itself even so. As a float, an opaque colour is negative or not a number.
  const bool isNumber = std::abs(value) < 0x1p32 && (!isFloat || (value >= 1 && value == std::floor(value)));
  const uint32_t bits = isNumber ? static_cast<uint32_t>(static_cast<int64_t>(value))
                                 : std::bit_cast<uint32_t>(static_cast<float>(value));
  return {colorOfHex(bits), 1};
}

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
