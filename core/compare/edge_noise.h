#pragma once

#include "core/image/image.h"

namespace headlight {

enum class Mark : uint8_t { Same, EdgeNoise, Different, Ignored };

/// The difference in the channel that differs most. Colour under alpha 0 does not count.
int differenceOf(Pixel a, Pixel b);

/// The pixel at a place, or the nearest one if the place is past the border.
Pixel pixelNear(const Image& image, ivec2 at);
/// The widest range of any channel in the 3 × 3 pixels round a place.
int contrastAt(const Image& image, ivec2 at);

/// A mark for each pixel of two images of one size, whose clear pixels are black. With `forgives`, what two
/// drivers may disagree on is edge noise: see docs/comparison.md. `ignored` may be empty.
std::vector<Mark> markDifferences(const Image& actual, const Image& expected, int levels, bool forgives,
                                  const std::vector<bool>& ignored);

}  // namespace headlight
