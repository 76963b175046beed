#pragma once

#include <string_view>

#include "core/image/image.h"

namespace headlight {

/// Turns and mirrors what decodeImage made of a JPEG, PNG, WebP or TIFF file, as its EXIF orientation says.
Image uprightImage(Image image, std::string_view file);

}  // namespace headlight
