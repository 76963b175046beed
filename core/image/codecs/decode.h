#pragma once

#include <string_view>

#include "core/base/error.h"
#include "core/image/bitmap.h"

namespace headlight {

inline const uint8_t* unsignedBytes(std::string_view bytes) {
  return reinterpret_cast<const uint8_t*>(bytes.data());
}

/// Decodes PNG, JPEG, WebP, BMP, TGA, GIF, PSD, PNM, TIFF, DDS or KTX2 of any depth, by content and not by
/// name. Throws InputError.
Image decodeImage(std::string_view bytes, const Location& where);

/// Like decodeImage, but it leaves the pixels in the decoder's own memory, which saves a copy.
Bitmap decodeBitmap(std::string_view bytes, const Location& where);

}  // namespace headlight
