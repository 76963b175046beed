#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "core/base/math.h"

namespace headlight::three_mf {

/// A piece of a painted triangle.
struct PaintedPiece {
  /// The corners are barycentric coordinates in the whole triangle.
  std::array<vec3, 3> corners;
  /// Filaments count from 1, and 0 is the part's own.
  size_t filament;
};

/// Decodes the tree that PrusaSlicer and its descendants write as hexadecimal digits. Nothing if it is
/// malformed.
std::optional<std::vector<PaintedPiece>> decodePaint(std::string_view code);

}  // namespace headlight::three_mf
