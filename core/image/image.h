#pragma once

#include <array>
#include <cstdint>
#include <glm/ext/vector_uint4_sized.hpp>
#include <span>
#include <vector>

#include "core/base/math.h"

namespace headlight {

using Pixel = glm::u8vec4;

/// 8-bit RGBA with straight alpha, top row first.
struct Image {
  int width = 0;
  int height = 0;
  /// False promises that every alpha is 255; such an image is stored as RGB.
  bool hasAlpha = false;
  std::vector<Pixel> pixels;

  Image() = default;
  Image(ivec2 size, bool withAlpha, Pixel fill = {0, 0, 0, 255})
      : width(size.x), height(size.y), hasAlpha(withAlpha), pixels(areaOf(size), fill) {}

  ivec2 size() const { return {width, height}; }
  Pixel* row(int y) { return pixels.data() + static_cast<ptrdiff_t>(y) * width; }
  const Pixel* row(int y) const { return pixels.data() + static_cast<ptrdiff_t>(y) * width; }
  Pixel& at(int x, int y) { return row(y)[x]; }
  const Pixel& at(int x, int y) const { return row(y)[x]; }
  const uint8_t* bytes() const { return reinterpret_cast<const uint8_t*>(pixels.data()); }
};

using DeepPixel = glm::u16vec4;

/// The same with 16 bits.
struct DeepImage {
  ivec2 size{0};
  std::vector<DeepPixel> pixels;

  Image rounded() const;
};

/// round(255 · c) of a colour clamped to [0, 1].
inline Pixel toPixel(const vec4& color) {
  return Pixel(glm::clamp(color, 0.0F, 1.0F) * 255.0F + 0.5F);
}

inline vec4 premultiplied(Pixel pixel) {
  // Looking these up is several times as quick as dividing.
  static constexpr auto shares = [] {
    std::array<float, 256> table{};
    for (size_t i = 0; i < table.size(); ++i) table[i] = static_cast<float>(i) / 255;
    return table;
  }();
  return {vec3(shares[pixel.r], shares[pixel.g], shares[pixel.b]) * shares[pixel.a], shares[pixel.a]};
}

/// A pixel that rounds to clear has no colour.
inline Pixel fromPremultiplied(const vec4& color) {
  return color.a * 255 < 0.5F ? Pixel(0) : toPixel(vec4(vec3(color) / color.a, color.a));
}

}  // namespace headlight
