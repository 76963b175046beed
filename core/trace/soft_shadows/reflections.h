#pragma once

#include "core/trace/soft_shadows/diffuse_light.h"
#include "core/trace/soft_shadows/g_buffer.h"

namespace headlight {

/// Finds what glossy surfaces mirror of the scene.
struct ReflectionTracer {
  const PathTracer& paths;
  /// These are all of the frame's lights, while `paths` has only those that bounce.
  std::span<const RayLight> lights;
  /// Mirrored surfaces get their diffuse light here, from records whose radius is at least `texels` times a
  /// visible point's footprint.
  DiffuseLight& diffuse;
  float texels;

  /// Traces each visible point's sharpest lobe, unless that is about as wide as the diffuse one.
  std::vector<IndirectLight> trace(const GBuffer& map, const std::vector<IndirectLight>& diffuseLights) const;
};

}  // namespace headlight
