#pragma once

#include <cstdint>
#include <span>

#include "core/base/math.h"

namespace headlight {

/// Writes exactly n − 2 triangles that cover a polygon of n corners, wound as it is. The polygon may be
/// concave, repeat corners or be joined to its holes. A convex one becomes a fan from its first corner.
void triangulate(std::span<const vec3> positions, std::span<const uint32_t> polygon, uint32_t* triangles);

}  // namespace headlight
