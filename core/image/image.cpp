#include "core/image/image.h"

namespace headlight {

Image halved(const Image& image) {
  Image result(glm::max(image.size() / 2, 1), image.hasAlpha);
  for (int y = 0; y < result.height; ++y) {
    const Pixel* upper = image.row(y * 2);
    const Pixel* lower = image.row(std::min(y * 2 + 1, image.height - 1));
    for (int x = 0; x < result.width; ++x) {
      const int left = x * 2;
      const int right = std::min(left + 1, image.width - 1);
      using Sum = glm::uvec4;
      result.at(x, y) =
          Pixel((Sum(upper[left]) + Sum(upper[right]) + Sum(lower[left]) + Sum(lower[right]) + 2U) / 4U);
    }
  }
  return result;
}

}  // namespace headlight
