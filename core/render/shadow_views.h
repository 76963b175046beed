#pragma once

#include "core/scene/frame.h"

namespace headlight {

/// Square cameras at a light that between them see all that can cast a shadow: none, one, or six that look
/// along +X, −X, +Y, −Y, +Z and −Z. They depend on the scene and not on the viewer, so shadows do not crawl.
std::vector<Camera> shadowCameras(const Light& light, const std::vector<Draw>& draws);

}  // namespace headlight
