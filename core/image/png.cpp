#include "core/image/png.h"

#include <stb/stb_image_write.h>

#include <new>

#include "core/base/error.h"

namespace headlight {

std::string encodePng(const Image& image) {
  // Trying every filter on every row costs far more time than it saves bytes.
  constexpr int upFilter = 2;
  [[maybe_unused]] static const int filter = stbi_write_force_png_filter = upFilter;

  if (image.pixels.size() > INT32_MAX / 5) throw InputError("the picture is too large for PNG; lower --size");
  std::vector<glm::vec<3, uint8_t>> rgb;
  if (!image.hasAlpha) rgb.assign(image.pixels.begin(), image.pixels.end());
  const void* pixels = image.hasAlpha ? static_cast<const void*>(image.bytes()) : rgb.data();
  std::string file;
  const auto append = [](void* target, void* data, int size) {
    static_cast<std::string*>(target)->append(static_cast<const char*>(data), static_cast<size_t>(size));
  };
  if (stbi_write_png_to_func(append, &file, image.width, image.height, image.hasAlpha ? 4 : 3, pixels, 0) == 0) {
    throw std::bad_alloc();
  }
  return file;
}

}  // namespace headlight
