#include "core/image/image.h"

#include <bit>

namespace headlight {

Image halved(const Image& image) {
  Image result(glm::max(image.size() / 2, 1), image.hasAlpha);
  // Two channels at a time, each with 16 bits to be summed in.
  constexpr uint32_t everyOther = 0x00FF00FF;
  const auto bits = [](Pixel pixel) { return std::bit_cast<uint32_t>(pixel); };
  // An odd side has one line to spare; it is skipped in the middle, so that neither end drifts.
  const ivec2 skipAt = (image.size() % 2 * -result.size() + 2 * result.size()) / 2;
  const ivec2 next = glm::min(image.size() - 1, 1);
  for (int y = 0; y < result.height; ++y) {
    const int top = std::min(2 * y + (y >= skipAt.y ? 1 : 0), image.height - 1 - next.y);
    const Pixel* upper = image.row(top);
    const Pixel* lower = image.row(top + next.y);
    Pixel* out = result.row(y);
    for (int x = 0; x < result.width; ++x) {
      const int left = std::min(2 * x + (x >= skipAt.x ? 1 : 0), image.width - 1 - next.x);
      uint32_t even = 0x00020002;
      uint32_t odd = even;
      for (const uint32_t value :
           {bits(upper[left]), bits(upper[left + next.x]), bits(lower[left]), bits(lower[left + next.x])}) {
        even += value & everyOther;
        odd += value >> 8 & everyOther;
      }
      out[x] = std::bit_cast<Pixel>((even >> 2 & everyOther) | (odd >> 2 & everyOther) << 8);
    }
  }
  return result;
}

}  // namespace headlight
