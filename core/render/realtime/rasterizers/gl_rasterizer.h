#pragma once

#include "core/render/realtime/rasterizers/draw_call.h"

namespace headlight {

/// Has the driver draw into the bound target, with its depth test and blending as they are set.
void drawWithGl(std::span<const DrawCall> calls, SurfaceShaders& shaders, Resources& resources);

}  // namespace headlight
