#pragma once

#include <optional>

#include "core/base/error.h"
#include "core/image/image.h"

namespace headlight {

/// A binary PGM or PPM whose white is not 255. stb_image 2.27 does not scale its levels, and reads past the
/// end of one with more than 8 bits. It gives nothing for any other file. Throws InputError.
std::optional<DeepImage> decodeScaledPnm(std::string_view bytes, const Location& where);

}  // namespace headlight
