#pragma once

#include <string>

#include "core/image/image.h"

namespace headlight {

/// The quality runs from 1 to 100. Above 90, colour has the full resolution. The image must be opaque.
std::string encodeJpeg(const Image& image, int quality);

}  // namespace headlight
