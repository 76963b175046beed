#pragma once

#include <string>

#include "core/base/math.h"

namespace headlight {

/// A sentence on how a scene's bounds have changed, which a camera that fits them would hide. Empty unless a
/// side has moved, or a length has changed, by more than 1% of the longest.
std::string boundsChange(const Bounds& before, const Bounds& now);

}  // namespace headlight
