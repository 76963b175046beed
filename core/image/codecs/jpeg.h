#pragma once

#include <string>

#include "core/image/image.h"

namespace headlight {

/// A JPEG with full colour resolution. The image must be opaque.
std::string encodeJpeg(const Image& image);

}  // namespace headlight
