#pragma once

#include "core/trace/ray_light.h"
#include "core/trace/ray_scene.h"
#include "core/trace/sky.h"

namespace headlight {

/// Follows light from surface to surface.
struct PathTracer {
  const RayScene& scene;
  const Sky& sky;
  /// These are only the lights whose light bounces.
  std::vector<RayLight> lights;
  /// No path brings more than this, or a rare one would leave a spot.
  float brightest;
  /// Multiplies the numbers of rays. It comes from GBuffer::effort().
  uint32_t effort;

  /// One path's estimate of the light that leaves a hit against the ray's `direction`.
  vec3 radianceFrom(RayHit hit, vec3 direction, RandomStream& random) const;

  /// What a white surface reflects of a light.
  vec3 directLight(const RayStart& start, const RayLight& light, RandomStream& random) const;
};

}  // namespace headlight
