#pragma once

#include <string>

#include "core/geometry/triangle_soup.h"

namespace headlight {

/// A copy that packs into few bytes, and whose error is at most `error`. Each point of either has a point of
/// the other that near, in the same group and not facing the opposite way. Its positions are whole numbers.
TriangleSoup roughCopy(const TriangleSoup& soup, const Bounds& bounds, double error);

/// Packs a rough copy's positions, triangles and groups with Draco.
std::string packRoughCopy(const TriangleSoup& copy);
/// False if the bytes are damaged.
bool unpackRoughCopy(std::string_view bytes, TriangleSoup& copy);

}  // namespace headlight
