#pragma once

#include "core/base/error.h"
#include "core/image/image.h"

namespace headlight {

inline bool isKtx2(std::string_view bytes) {
  return bytes.starts_with("\xABKTX 20\xBB");
}

/// The largest level of the first image: ETC1S, UASTC or plain bytes, with or without Zstandard. Throws
/// InputError.
Image decodeKtx2(std::string_view bytes, const Location& where);

}  // namespace headlight
