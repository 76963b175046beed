#pragma once

#include <algorithm>
#include <memory>

#include "core/image/image.h"

namespace headlight {

/// An Image's pixels in memory that anyone may own, such as a decoder. Copies share them.
struct Bitmap {
  ivec2 size{0};
  bool hasAlpha = false;
  std::shared_ptr<Pixel> first;

  static Bitmap of(Image image) {
    const auto owner = std::make_shared<Image>(std::move(image));
    return {owner->size(), owner->hasAlpha, {owner, owner->pixels.data()}};
  }

  std::span<Pixel> pixels() const { return {first.get(), areaOf(size)}; }
};

inline bool allHaveAlpha(std::span<const Pixel> pixels, uint8_t alpha) {
  return std::all_of(pixels.begin(), pixels.end(), [alpha](Pixel pixel) { return pixel.a == alpha; });
}

inline void makeOpaque(std::span<Pixel> pixels) {
  for (Pixel& pixel : pixels) pixel.a = 255;
}

}  // namespace headlight
