#pragma once

#include "core/trace/soft_shadows/irradiance_cache.h"
#include "core/trace/soft_shadows/paths.h"

namespace headlight {

/// What the scene does to the light from some part of the sky. See effects/soft_shadows.glsl.
struct IndirectLight {
  vec3 skyShare{1};
  vec3 bounced{0};
  /// The share of a uniform sky that is seen.
  float ambientOcclusion = 1;
};

/// The diffuse IndirectLight of a scene that keeps still, from two caches: see hemisphere.h.
class DiffuseLight {
 public:
  using Query = IrradianceCache::Query;

  /// `usualRadius` is that of most queries. With `bounces` false, only the hidden share of the sky is found.
  DiffuseLight(float usualRadius, bool bounces);

  void cover(std::vector<Query> queries, const PathTracer& tracer);

  /// Looks the light up for one thread, while no other calls cover().
  class Reader {
   public:
    explicit Reader(const DiffuseLight& light) : skyShares_(light.skyShares_), bounced_(light.bounced_) {}

    std::optional<IndirectLight> lightAt(Query query);

   private:
    IrradianceCache::Reader skyShares_;
    IrradianceCache::Reader bounced_;
  };

 private:
  bool bounces_;
  IrradianceCache skyShares_;
  IrradianceCache bounced_;
};

}  // namespace headlight
