#pragma once

#include <string>

#include "core/image/image.h"

namespace headlight {

/// The surface at each pixel's centre, row by row from the top. All is 0 or black where nothing is.
struct Passes {
  /// Along the view axis, in world units.
  std::vector<float> depth;
  /// In camera space, as N/2 + 1/2.
  Image normal;
  /// The number of the object, from 1.
  std::vector<uint32_t> mask;
  size_t objectCount = 0;
};

/// NumPy's format: float32, height × width.
std::string encodeDepthNpy(const Passes& passes);

/// Grey with 8 bits, or 16 past 255 objects; past 65,535, RGB with red the highest byte.
std::string encodeMaskPng(const Passes& passes);

}  // namespace headlight
