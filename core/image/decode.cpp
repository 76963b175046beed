#include "core/image/decode.h"

#include <stb/stb_image.h>
#include <webp/decode.h>

#include <climits>
#include <memory>

#include "core/base/input_file.h"

namespace headlight {
namespace {

const uint8_t* unsignedBytes(std::string_view bytes) {
  return reinterpret_cast<const uint8_t*>(bytes.data());
}

void checkSize(ivec2 size, const Location& where) {
  if (size.x < 1 || size.y < 1) throw InputError(where, "the image has no pixels; save it again");
  if (largest(size) > limits::textureSide ||
      static_cast<size_t>(size.x) * static_cast<size_t>(size.y) > limits::texturePixels) {
    throw InputError(where,
                     "the image is {}x{}, past the limit of {} a side and {} million pixels; scale it down",
                     size.x, size.y, limits::textureSide, limits::texturePixels / 1'000'000);
  }
}

Image decodeWebp(std::string_view bytes, ivec2 size, const Location& where) {
  checkSize(size, where);
  Image image(size, true);
  if (WebPDecodeRGBAInto(unsignedBytes(bytes), bytes.size(), &image.pixels[0].r, image.pixels.size() * 4,
                         size.x * 4) == nullptr) {
    throw InputError(where, "the WebP image is damaged or animated; save it again as a still");
  }
  return image;
}

Image decodeWithStb(std::string_view bytes, const Location& where) {
  const auto length = static_cast<int>(bytes.size());
  ivec2 size(0);
  int channels = 0;
  if (stbi_info_from_memory(unsignedBytes(bytes), length, &size.x, &size.y, &channels) == 0) {
    throw InputError(where, "this is not an image that can be read; save it as PNG, JPEG, WebP, BMP or TGA");
  }
  checkSize({size.x, std::abs(size.y)}, where);  // A top-down BMP states a negative height.
  const std::unique_ptr<stbi_uc, decltype(&stbi_image_free)> decoded(
      stbi_load_from_memory(unsignedBytes(bytes), length, &size.x, &size.y, &channels, 4), stbi_image_free);
  if (!decoded) throw InputError(where, "the image is damaged or cut short; save or copy it again");
  Image image;
  image.width = size.x;
  image.height = size.y;
  const auto* first = reinterpret_cast<const Pixel*>(decoded.get());
  image.pixels.assign(first, first + static_cast<ptrdiff_t>(size.x) * size.y);
  return image;
}

}  // namespace

Image decodeImage(std::string_view bytes, const Location& where) {
  if (bytes.empty()) throw InputError(where, "the image is empty; save or copy it again");
  if (bytes.size() > INT_MAX) throw InputError(where, "the image has more than 2 GiB; scale it down");
  ivec2 webpSize(0);
  const bool isWebp = bytes.starts_with("RIFF") &&
                      WebPGetInfo(unsignedBytes(bytes), bytes.size(), &webpSize.x, &webpSize.y) != 0;
  Image image = isWebp ? decodeWebp(bytes, webpSize, where) : decodeWithStb(bytes, where);
  image.hasAlpha = std::any_of(image.pixels.begin(), image.pixels.end(), [](Pixel p) { return p.a != 255; });
  return image;
}

Image readImage(const std::filesystem::path& path) {
  return decodeImage(InputFile(path).bytes(), {path.string()});
}

}  // namespace headlight
