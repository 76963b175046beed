#pragma once

#include "core/raster/assembly.h"
#include "core/render/realtime/surface/surface_shaders.h"

namespace headlight {

/// An item with all that a rasteriser has to know of it in one pass.
struct DrawCall {
  const DrawItem* item;
  Coverage coverage;
  raster::DepthOffset depthOffset;
  /// The radius of points and lines, in clip units at w = 1.
  vec2 strokeRadius;
};

/// Shadow maps draw their depths with these options.
struct DepthOptions {
  raster::DepthOffset offset;
  /// What lies nearer than the near plane is drawn on it.
  bool isClamped = false;
};

}  // namespace headlight
