#include "core/image/texture/surface_maps.h"

namespace headlight {
bool looksLikeNormals(const Image& image) {
  dvec3 sum(0);
  for (const Pixel& pixel : image.pixels) sum += dvec3(pixel);
  const dvec3 mean = sum / static_cast<double>(image.pixels.size());
  return mean.b > 160 && mean.b > std::min(mean.r, mean.g) + 30;
}

Image normalsFromHeights(const Image& heights, float strength) {
  const auto height = [&](int x, int y) {
    const vec3 color(heights.at((x + heights.width) % heights.width, (y + heights.height) % heights.height));
    return (color.r + color.g + color.b) / (3 * 255) * static_cast<float>(heights.width) * strength / 100;
  };
  Image normals(heights.size(), false);
  for (int y = 0; y < heights.height; ++y) {
    for (int x = 0; x < heights.width; ++x) {
      // Rows run down while v runs up.
      const vec3 normal(height(x - 1, y) - height(x + 1, y), height(x, y + 1) - height(x, y - 1), 2);
      normals.at(x, y) = toPixel(vec4(glm::normalize(normal) * 0.5F + 0.5F, 1));
    }
  }
  return normals;
}

}  // namespace headlight
