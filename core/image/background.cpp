#include "core/image/background.h"

#include <stb/stb_image_resize.h>

#include <new>

#include "core/image/bitmap.h"

namespace headlight {

Image verticalGradient(std::span<const vec3> colors, int height) {
  Image column({1, height}, false);
  for (int y = 0; y < height; ++y) {
    const double along = static_cast<double>(colors.size() - 1) * (height > 1 ? y / (height - 1.0) : 0.5);
    const size_t above = std::min(static_cast<size_t>(along), colors.size() - 2);
    column.at(0, y) =
        toPixel(vec4(glm::mix(colors[above], colors[above + 1], along - static_cast<double>(above)), 1));
  }
  return column;
}

Image coverImage(Image image, ivec2 size, Pixel under) {
  for (Pixel& pixel : image.pixels) {
    if (pixel.a != 255)
      pixel = toPixel(vec4(glm::mix(vec3(under), vec3(pixel), pixel.a / 255.0) / 255.0F, 1));
  }
  const double scale = largest(dvec2(size) / dvec2(image.size()));
  const vec2 cut = glm::max((dvec2(image.size()) * scale - dvec2(size)) / 2.0, 0.0);
  Image result(size, false);
  // Catmull and Rom's filter leaves an image that needs no scaling as it is.
  if (stbir_resize_subpixel(image.bytes(), image.width, image.height, 0, result.pixels.data(), size.x, size.y,
                            0, STBIR_TYPE_UINT8, 4, STBIR_ALPHA_CHANNEL_NONE, 0, STBIR_EDGE_CLAMP,
                            STBIR_EDGE_CLAMP, STBIR_FILTER_CATMULLROM, STBIR_FILTER_CATMULLROM,
                            STBIR_COLORSPACE_LINEAR, nullptr, static_cast<float>(scale),
                            static_cast<float>(scale), cut.x, cut.y) == 0)
    throw std::bad_alloc();
  makeOpaque(result.pixels);
  return result;
}

}  // namespace headlight
