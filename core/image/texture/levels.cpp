#include "core/image/texture/levels.h"

#include "core/image/color.h"

namespace headlight {

void Levels::applyTo(std::span<Pixel> pixels) const {
  std::array<Pixel, 256> table{};
  for (size_t level = 0; level < table.size(); ++level) {
    const float value = static_cast<float>(level) / 255;
    const vec4 changed = glm::clamp(
        vec4(isFromSrgb ? srgbToLinear(vec3(value)) : vec3(value), value) * scale + bias, 0.0F, 1.0F);
    table[level] = toPixel(isToSrgb ? vec4(linearToSrgb(changed), changed.a) : changed);
  }
  for (Pixel& pixel : pixels)
    pixel = {table[pixel.r].r, table[pixel.g].g, table[pixel.b].b, table[pixel.a].a};
}

}  // namespace headlight
