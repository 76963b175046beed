#pragma once

#include <string>
#include <string_view>

#include "core/base/error.h"

namespace headlight {

inline bool isGzip(std::string_view bytes) {
  return bytes.starts_with("\x1F\x8B\x08");
}

/// All members of a gzip file, joined. Throws InputError, also past limits::packedBytes.
std::string gunzip(std::string_view bytes, const Location& where);

}  // namespace headlight
