#pragma once

#include "core/image/image.h"

namespace headlight {

/// A tangent-space normal map is mostly blue.
bool looksLikeNormals(const Image& image);

/// A tangent-space normal map. At strength 1, white is 1/100 of the picture's width above black.
Image normalsFromHeights(const Image& heights, float strength);

}  // namespace headlight
