#include "core/image/codecs/jpeg.h"

#include <stb/stb_image_write.h>

#include "core/base/error.h"

namespace headlight {

std::string encodeJpeg(const Image& image, int quality) {
  std::string file;
  const auto append = [](void* target, void* data, int size) {
    static_cast<std::string*>(target)->append(static_cast<const char*>(data), static_cast<size_t>(size));
  };
  if (image.pixels.size() > INT32_MAX / 4)
    throw InputError("the picture is too large for JPEG; write a .png");
  stbi_write_jpg_to_func(append, &file, image.width, image.height, 4, image.bytes(), quality);
  return file;
}

}  // namespace headlight
