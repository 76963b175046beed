#pragma once

#include "core/base/error.h"
#include "core/image/image.h"

namespace headlight {

bool isTiff(std::string_view bytes);

/// The first image of the file, through libtiff. Throws InputError.
Image decodeTiff(std::string_view bytes, const Location& where);

}  // namespace headlight
