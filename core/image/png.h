#pragma once

#include <string>
#include <string_view>

#include "core/image/image.h"

namespace headlight {

constexpr std::string_view pngSignature = "\x89PNG\r\n\x1A\n";

/// An 8-bit PNG, RGB or RGBA as the image says, with no timestamp.
std::string encodePng(const Image& image);

}  // namespace headlight
