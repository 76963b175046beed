#pragma once

#include "core/trace/diffuse_light.h"
#include "core/trace/probe_map.h"

namespace headlight {

/// Finds what glossy surfaces mirror of the scene.
struct ReflectionTracer {
  const PathTracer& paths;
  /// All of the frame's.
  std::span<const RayLight> lights;
  /// Mirrored surfaces get their diffuse light here, from records of at least `texels` times a probe's
  /// footprint in radius.
  DiffuseLight& diffuse;
  float texels;

  /// For each probe's sharpest lobe. One that is about as wide as the diffuse lobe is passed over.
  std::vector<IndirectLight> trace(const ProbeMap& map,
                                   const std::vector<IndirectLight>& diffuseLights) const;
};

}  // namespace headlight
