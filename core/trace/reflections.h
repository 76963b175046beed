#pragma once

#include "core/trace/irradiance_cache.h"
#include "core/trace/probe_map.h"

namespace headlight {

/// Finds what glossy surfaces mirror of the scene.
class ReflectionTracer {
 public:
  /// `lights` are all of the frame's. Mirrored surfaces get their diffuse light from records of
  /// at least `texels` times a probe's footprint in radius.
  ReflectionTracer(const PathTracer& tracer, std::span<const RayLight> lights, IrradianceCache& cache, float texels)
      : tracer_(tracer), lights_(lights), cache_(cache), texels_(texels) {}

  /// For each probe's sharpest lobe. One that is about as wide as the diffuse lobe is passed over.
  std::vector<IndirectLight> trace(const ProbeMap& map);

 private:
  /// The sums of some rays. They are weighted with the light of the sky behind them.
  struct Sum {
    vec3 sky{0};
    vec3 seenSky{0};
    vec3 mirrored{0};
    float count = 0;
  };

  IrradianceCache::Query queryFor(const RayHit& hit, const Probe& probe) const;
  /// Casts a ray from each probe, has the cache cover what they meet, and marks those near such a one.
  std::vector<uint8_t> scout(const ProbeMap& map);
  Sum cast(const Probe& probe, ivec2 at, IrradianceCache::Reader& reader) const;
  vec3 radianceFrom(const RayHit& hit, const vec3& direction, const Probe& probe, int mirrorsLeft,
                    IrradianceCache::Reader& reader, RandomStream& random) const;

  const PathTracer& tracer_;
  std::span<const RayLight> lights_;
  IrradianceCache& cache_;
  float texels_;
};

}  // namespace headlight
