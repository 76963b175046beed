#include "core/image/codecs/webp.h"

#include <webp/encode.h>

#include "core/base/binary/bytes.h"
#include "core/base/system/destination.h"

namespace headlight {

void checkWebpSize(ivec2 size, const Location& where) {
  if (largest(size) > WEBP_MAX_DIMENSION)
    throw InputError(where, "WebP holds at most {} pixels a side; lower --size", WEBP_MAX_DIMENSION);
}

std::string webpMakersMark() {
  static_assert(makersMark.size() % 2 == 0, "a chunk of odd length needs padding");
  return ("hdlt" + littleEndian(makersMark.size())).append(makersMark);
}

std::string encodeWebp(const Image& image, std::optional<int> quality) {
  WebPConfig config;
  WebPPicture picture;
  WebPConfigInit(&config);
  if (quality) config.quality = static_cast<float>(*quality);
  if (!quality) WebPConfigLosslessPreset(&config, 1);
  config.exact = quality ? 0 : 1;  // Otherwise libwebp changes the colour of clear pixels.
  WebPPictureInit(&picture);
  std::string file;
  picture.use_argb = 1;
  picture.width = image.width;
  picture.height = image.height;
  picture.custom_ptr = &file;
  picture.writer = [](const uint8_t* data, size_t size, const WebPPicture* target) {
    static_cast<std::string*>(target->custom_ptr)->append(reinterpret_cast<const char*>(data), size);
    return 1;
  };
  const bool encoded = WebPPictureImportRGBA(&picture, image.bytes(), image.width * 4) != 0 &&
                       WebPEncode(&config, &picture) != 0;
  WebPPictureFree(&picture);
  if (picture.error_code == VP8_ENC_ERROR_PARTITION0_OVERFLOW ||
      picture.error_code == VP8_ENC_ERROR_PARTITION_OVERFLOW)
    throw InputError(
        "the picture is too large for lossy WebP; lower --size or --quality, or leave --quality out");
  if (!encoded) throw std::bad_alloc();
  return file;
}

void forEachWebpChunk(std::string_view file,
                      const std::function<void(std::string_view, std::string_view)>& visit) {
  constexpr size_t riffHeaderSize = 12;
  for (size_t at = riffHeaderSize; at + 8 <= file.size();) {
    const size_t length = load<uint32_t>(&file[at + 4]);
    if (length > file.size() - at - 8) break;
    visit(file.substr(at, 4), file.substr(at + 8, length));
    at += 8 + length + length % 2;
  }
}

}  // namespace headlight
