#pragma once

#include <string_view>

#include "core/image/image.h"

namespace headlight {

/// The width in pixels of a line of UTF-8 text in the built-in font, `height` pixels high.
int textWidth(std::string_view text, int height);

/// Draws a line of text over an opaque image, with its top left at `corner`.
void drawText(Image& image, std::string_view text, ivec2 corner, int height, Pixel color);

}  // namespace headlight
