#pragma once

#include <string_view>

#include "core/image/gpu_formats/blocks.h"

namespace headlight::ktx2 {

/// 16 bytes of UASTC, by the Khronos Data Format Specification 1.4. A block that is not valid is magenta.
PixelBlock decodeUastcBlock(std::string_view bytes);

}  // namespace headlight::ktx2
