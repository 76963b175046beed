#pragma once

#include <vector>

#include "core/base/math.h"

namespace headlight {

/// Makes one polygon of an outline, which is the first loop, and its holes, by a cut to each and back. The
/// result lists corners by their number through all loops. Holes may be wound either way.
std::vector<size_t> joinHoles(const std::vector<std::vector<dvec3>>& loops);

}  // namespace headlight
