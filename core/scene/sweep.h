#pragma once

#include "core/scene/scene.h"

namespace headlight {

/// Returns the outermost points that an object's clip ever reaches. The object must have its extents. Throws
/// InputError if the clip takes a vertex out of the range of numbers.
std::shared_ptr<const Mesh> sweepOf(const Object& object, const std::vector<bool>& isMaterialClear);

}  // namespace headlight
