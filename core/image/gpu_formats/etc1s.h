#pragma once

#include <string_view>

#include "core/image/image.h"

namespace headlight::ktx2 {

/// The first image of a level in BasisLZ, by appendices C and D of the KTX 2.0 specification. `global` is the
/// file's supercompression data, which describes `imageCount` images. A second slice becomes the alpha.
/// Throws Damaged.
Image decodeEtc1s(std::string_view global, size_t imageCount, std::string_view level, ivec2 size);

}  // namespace headlight::ktx2
