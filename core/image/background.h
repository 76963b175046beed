#pragma once

#include "core/image/image.h"

namespace headlight {

/// One column that goes evenly through two or more sRGB colours, from the first in its top row to the last.
Image verticalGradient(std::span<const vec3> colors, int height);

/// The largest piece of an image's middle that has this shape, scaled to this size and laid on a colour.
Image coverImage(Image image, ivec2 size, Pixel under);

}  // namespace headlight
