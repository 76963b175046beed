#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "core/base/math.h"

namespace headlight {

/// A Gaussian splat (Kerbl et al. 2023), without its centre.
struct Gaussian {
  /// Each column is one standard deviation long, so the covariance is axes · axesᵀ.
  mat3 axes;
  /// The mean over all directions, as it is shown. It may lie outside 0 to 1.
  vec3 color;
  float opacity;
};

/// The upper half of a float.
using BFloat16 = uint16_t;

inline BFloat16 toBFloat16(float value) {
  return static_cast<BFloat16>((std::bit_cast<uint32_t>(value) + 0x8000) >> 16);
}

/// One splat for each of a mesh's positions.
struct Gaussians {
  std::vector<Gaussian> splats;
  /// The spherical harmonics past the constant one: 0, 3, 8 or 15.
  size_t harmonicCount = 0;
  /// For each splat and harmonic, its red, green and blue. One spare value ends the list.
  std::vector<BFloat16> harmonics;
  /// They were trained to grow fainter as the screen's filter widens them (Yu et al. 2024).
  bool isAntialiased = false;
};

}  // namespace headlight
