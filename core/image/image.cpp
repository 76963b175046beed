#include "core/image/image.h"

#include "core/image/color.h"

namespace headlight {

void Image::layOver(size_t index, const vec4& color) {
  pixels[index] = fromPremultiplied(color + premultiplied(pixels[index]) * (1 - color.a));
  if (light.empty()) return;
  light[index] = glm::mix(light[index], vec4(srgbToLinear(vec3(color) / color.a), 1), color.a);
}

Image DeepImage::rounded() const {
  Image image(size, true);
  for (size_t i = 0; i < pixels.size(); ++i) image.pixels[i] = (glm::uvec4(pixels[i]) + 128U) / 257U;
  return image;
}

}  // namespace headlight
