#include "core/image/image.h"

namespace headlight {

Image DeepImage::rounded() const {
  Image image(size, true);
  for (size_t i = 0; i < pixels.size(); ++i) image.pixels[i] = (glm::uvec4(pixels[i]) + 128U) / 257U;
  return image;
}

}  // namespace headlight
