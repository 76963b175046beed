#pragma once

#include <vector>

#include "core/base/math.h"

namespace headlight {

/// Brings colours whose format leaves the range open to 0–1, from 0–1, 0–255 or 0–65535 as their values
/// show. A negative component stands for "not given" and becomes 1. An alpha that is 0 everywhere is a
/// placeholder, and becomes opaque.
void normalizeColorRange(std::vector<vec4>& colors);

}  // namespace headlight
