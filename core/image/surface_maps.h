#pragma once

#include <memory>

#include "core/image/image.h"

namespace headlight {

/// A bump map as a tangent-space normal map. One that already looks like that (mostly blue) is returned as it
/// is. Any other holds heights, with white 1/100 of the picture's width above black.
std::shared_ptr<const Image> asNormalMap(const std::shared_ptr<const Image>& bump);

}  // namespace headlight
