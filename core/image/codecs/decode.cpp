#include "core/image/codecs/decode.h"

#include <stb/stb_image.h>
#include <webp/decode.h>

#include <climits>
#include <memory>

#include "core/image/checks.h"
#include "core/image/codecs/png.h"
#include "core/image/codecs/png_decoder.h"
#include "core/image/codecs/pnm.h"
#include "core/image/codecs/tiff.h"
#include "core/image/gpu_formats/dds.h"
#include "core/image/gpu_formats/ktx2.h"

namespace headlight {
namespace {

Image decodeWebp(std::string_view bytes, ivec2 size, const Location& where) {
  checkImageSize(size, SIZE_MAX, where);  // One colour packs into a few bytes at any size.
  Image image(size, true);
  if (WebPDecodeRGBAInto(unsignedBytes(bytes), bytes.size(), &image.pixels[0].r, image.pixels.size() * 4,
                         size.x * 4) == nullptr) {
    throw InputError(where, "the WebP image is damaged or animated; save it again as a still");
  }
  return image;
}

/// stb_image makes up pixels for a JPEG, BMP or TGA that is cut short. Feeding it by hand shows when it does.
struct Feed {
  std::string_view rest;
  bool ranOut = false;
};

constexpr stbi_io_callbacks feedCallbacks = {
    [](void* self, char* out, int wanted) {
      constexpr int stbBufferSize = 128;  // stb_image asks for this much whenever it needs one more byte.
      auto& feed = *static_cast<Feed*>(self);
      const auto given = static_cast<int>(feed.rest.copy(out, static_cast<size_t>(wanted)));
      feed.rest.remove_prefix(static_cast<size_t>(given));
      feed.ranOut = feed.ranOut || (given < wanted && (given == 0 || wanted != stbBufferSize));
      return given;
    },
    [](void* self, int count) {
      std::string_view& rest = static_cast<Feed*>(self)->rest;
      rest.remove_prefix(std::min(rest.size(), static_cast<size_t>(std::max(count, 0))));
    },
    [](void* self) { return static_cast<Feed*>(self)->rest.empty() ? 1 : 0; }};

Bitmap decodeWithStb(std::string_view bytes, const Location& where) {
  const auto length = static_cast<int>(bytes.size());
  ivec2 size(0);
  int channels = 0;
  if (stbi_info_from_memory(unsignedBytes(bytes), length, &size.x, &size.y, &channels) == 0) {
    throw InputError(where,
                     "this is not an image that can be read; save it as PNG, JPEG, WebP, TIFF, BMP or TGA");
  }
  checkImageSize({size.x, std::abs(size.y)}, bytes.size(),
                 where);  // A top-down BMP states a negative height.
  Feed feed{bytes};
  const std::shared_ptr<Pixel> decoded(reinterpret_cast<Pixel*>(stbi_load_from_callbacks(
                                           &feedCallbacks, &feed, &size.x, &size.y, &channels, 4)),
                                       stbi_image_free);
  if (!decoded && std::string_view(stbi_failure_reason()) == "outofmem") throw std::bad_alloc();
  if (!decoded || (feed.ranOut && bytes.size() > 128)) throw damagedImage(where);
  Bitmap bitmap{size, false, decoded};
  bitmap.hasAlpha =
      !bytes.starts_with("\xFF\xD8") && !allHaveAlpha(bitmap.pixels(), 255);  // JPEG has no alpha.
  return bitmap;
}

/// Gives nothing for a format that is left to stb_image.
std::optional<Image> decodeWithoutStb(std::string_view bytes, const Location& where) {
  if (bytes.empty()) throw InputError(where, "the image is empty; save or copy it again");
  if (bytes.size() > INT_MAX) throw InputError(where, "the image has more than 2 GiB; scale it down");
  if (bytes.starts_with(pngSignature)) return decodePng(bytes, where);
  if (isTiff(bytes)) return TiffFile(bytes, where).image();
  if (isDds(bytes)) return decodeDds(bytes, where);
  if (isKtx2(bytes)) return decodeKtx2(bytes, where);
  if (const std::optional<DeepImage> deep = decodeScaledPnm(bytes, where)) return deep->rounded();
  ivec2 size(0);
  if (bytes.starts_with("RIFF") && WebPGetInfo(unsignedBytes(bytes), bytes.size(), &size.x, &size.y) != 0)
    return decodeWebp(bytes, size, where);
  return std::nullopt;
}

Image withAlphaIfUsed(Image image) {
  image.hasAlpha = !allHaveAlpha(image.pixels, 255);
  return image;
}

}  // namespace

Image decodeImage(std::string_view bytes, const Location& where) {
  if (std::optional<Image> image = decodeWithoutStb(bytes, where)) return withAlphaIfUsed(std::move(*image));
  const Bitmap bitmap = decodeWithStb(bytes, where);
  Image image;
  image.width = bitmap.size.x;
  image.height = bitmap.size.y;
  image.hasAlpha = bitmap.hasAlpha;
  image.pixels.assign(bitmap.pixels().begin(), bitmap.pixels().end());
  return image;
}

Bitmap decodeBitmap(std::string_view bytes, const Location& where) {
  std::optional<Image> image = decodeWithoutStb(bytes, where);
  return image ? Bitmap::of(withAlphaIfUsed(std::move(*image))) : decodeWithStb(bytes, where);
}

}  // namespace headlight
