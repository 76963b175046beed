#include "core/image/codecs/jpeg.h"

#include <stb/stb_image_write.h>

#include "core/base/binary/bytes.h"
#include "core/base/system/destination.h"

namespace headlight {

std::string encodeJpeg(const Image& image, int quality) {
  std::string file;
  const auto append = [](void* target, void* data, int size) {
    static_cast<std::string*>(target)->append(static_cast<const char*>(data), static_cast<size_t>(size));
  };
  stbi_write_jpg_to_func(append, &file, image.width, image.height, 4, image.bytes(), quality);
  // The maker's mark is an APP15 segment, which goes after JFIF's.
  constexpr size_t afterJfif = 20;
  return file.insert(afterJfif, ("\xFF\xEF" + bigEndian(2 + makersMark.size(), 2)).append(makersMark));
}

}  // namespace headlight
