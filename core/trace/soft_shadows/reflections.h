#pragma once

#include "core/trace/soft_shadows/diffuse_light.h"
#include "core/trace/soft_shadows/g_buffer.h"

namespace headlight {

/// Finds what glossy surfaces mirror of the scene.
struct ReflectionTracer {
  const PathTracer& paths;
  /// All of the frame's.
  std::span<const RayLight> lights;
  /// Mirrored surfaces get their diffuse light here, from records of at least `texels` times a point's
  /// footprint in radius.
  DiffuseLight& diffuse;
  float texels;

  /// For each point's sharpest lobe. One that is about as wide as the diffuse lobe is passed over.
  std::vector<IndirectLight> trace(const GBuffer& map, const std::vector<IndirectLight>& diffuseLights) const;
};

}  // namespace headlight
