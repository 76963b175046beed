#include "core/image/lettering.h"

#define STB_TRUETYPE_IMPLEMENTATION
#include <stb/stb_truetype.h>

#include "core/base/embedded.h"
#include "core/base/text/text.h"

namespace headlight {
namespace {

const stbtt_fontinfo& font() {
  static const stbtt_fontinfo loaded = [] {
    stbtt_fontinfo info;
    stbtt_InitFont(&info, reinterpret_cast<const unsigned char*>(embeddedFile("DejaVuSans.ttf").data()), 0);
    return info;
  }();
  return loaded;
}

float scaleFor(int height) {
  return stbtt_ScaleForPixelHeight(&font(), static_cast<float>(height));
}

/// Calls `visit` with each character and its distance from the line's start. Returns the line's width.
template <typename Visit>
float layOut(std::string_view text, float scale, const Visit& visit) {
  float x = 0;
  while (!text.empty()) {
    const auto character = static_cast<int>(takeCodePoint(text));
    visit(character, x);
    int advance = 0;
    stbtt_GetCodepointHMetrics(&font(), character, &advance, nullptr);
    x += static_cast<float>(advance) * scale;
  }
  return x;
}

}  // namespace

int textWidth(std::string_view text, int height) {
  return static_cast<int>(std::ceil(layOut(text, scaleFor(height), [](int, float) {})));
}

void drawText(Image& image, std::string_view text, ivec2 corner, int height, Pixel color) {
  const float scale = scaleFor(height);
  int ascent = 0;
  stbtt_GetFontVMetrics(&font(), &ascent, nullptr, nullptr);
  const int baseline = corner.y + static_cast<int>(std::lround(static_cast<float>(ascent) * scale));
  layOut(text, scale, [&](int character, float x) {
    ivec2 size(0);
    ivec2 offset(0);
    unsigned char* coverage = stbtt_GetCodepointBitmapSubpixel(
        &font(), scale, scale, x - std::floor(x), 0, character, &size.x, &size.y, &offset.x, &offset.y);
    for (int i = 0; coverage != nullptr && i < size.x * size.y; ++i) {
      const ivec2 at =
          ivec2(corner.x + static_cast<int>(x), baseline) + offset + ivec2(i % size.x, i / size.x);
      if (at != glm::clamp(at, ivec2(0), image.size() - 1)) continue;
      Pixel& pixel = image.at(at.x, at.y);
      pixel = toPixel(glm::mix(vec4(pixel), vec4(color), static_cast<float>(coverage[i]) / 255) / 255.0F);
    }
    stbtt_FreeBitmap(coverage, nullptr);
  });
}

}  // namespace headlight
