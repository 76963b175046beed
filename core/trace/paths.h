#pragma once

#include "core/trace/ray_light.h"
#include "core/trace/ray_scene.h"
#include "core/trace/sky.h"

namespace headlight {

/// What the scene does to the light from some part of the sky. See effects/soft_shadows.glsl.
struct IndirectLight {
  vec3 skyShare{1};
  vec3 bounced{0};
  /// The share of an even sky.
  float ambientOcclusion = 1;
};

/// Follows light from surface to surface.
struct PathTracer {
  const RayScene& scene;
  const Sky& sky;
  /// Those whose light bounces.
  std::vector<RayLight> lights;
  /// With false, only what is hidden is found.
  bool bounces;
  /// No path brings more than this, or a rare one would leave a spot.
  float brightest;

  /// Over the hemisphere, weighted by the cosine.
  IndirectLight diffuseLight(const RayStart& start, uint64_t seed) const;

  /// One path's estimate of the light that leaves a hit against the ray's `direction`.
  vec3 radianceFrom(RayHit hit, vec3 direction, RandomStream& random) const;

  /// What a white surface reflects of a light.
  vec3 directLight(const RayStart& start, const RayLight& light, RandomStream& random) const;
};

}  // namespace headlight
