#pragma once

#include "core/base/error.h"
#include "core/image/image.h"

namespace headlight {

inline bool isDds(std::string_view bytes) {
  return bytes.starts_with("DDS ");
}

/// The largest level of the first image: BC1 to BC5 through libsquish, or plain pixels. Throws InputError.
Image decodeDds(std::string_view bytes, const Location& where);

}  // namespace headlight
