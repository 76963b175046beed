#pragma once

#include <vector>

#include "core/base/math.h"

namespace headlight {

/// Keeps at most 25,000 points that reach as far as all of them did: exactly along the axes, and to within
/// about 1% of their box in any other direction.
void keepOutermost(std::vector<dvec3>& points);

}  // namespace headlight
