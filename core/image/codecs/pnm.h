#pragma once

#include <optional>

#include "core/base/error.h"
#include "core/image/image.h"

namespace headlight {

/// A binary PGM or PPM of more than 8 bits, past whose end stb_image 2.27 would read. Nothing for any other
/// file. Throws InputError.
std::optional<DeepImage> decodeDeepPnm(std::string_view bytes, const Location& where);

}  // namespace headlight
