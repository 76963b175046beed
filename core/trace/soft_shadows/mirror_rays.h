#pragma once

#include "core/trace/soft_shadows/reflections.h"

namespace headlight {

/// Below this roughness one ray stands for the lobe, and no neighbours hide its noise.
constexpr float roughestMirror = 0.06F;

/// The means over some mirrored rays. `seenSky` over `sky` is the share of the sky's light that they see.
struct Gathered {
  vec3 sky{0};
  vec3 seenSky{0};
  vec3 mirrored{0};
  /// The mean square of the change that the scene made to each ray's light.
  float squares = 0;
  /// The share of the rays that did not go into the surface.
  float weight = 0;

  void add(const Gathered& other, float share) {
    sky += other.sky * share;
    seenSky += other.seenSky * share;
    mirrored += other.mirrored * share;
    squares += other.squares * share;
    weight += other.weight * share;
  }

  float change() const { return meanOf(mirrored + seenSky - sky); }
  /// Whether the scene's change varies much from ray to ray, beside all the light that there is.
  bool isNoisy() const {
    const float light = meanOf(mirrored + seenSky);
    return squares * weight - change() * change() > 0.3F * light * light;
  }
};

/// Returns the ray of a visible point's sharpest lobe for a Sobol index, unless it goes into the surface.
std::optional<Ray> mirroredRay(const VisiblePoint& point, uint32_t sample);

/// Asks for the diffuse light at a hit that a visible point mirrors. `texels` is the ReflectionTracer's.
DiffuseLight::Query queryAtHit(const RayHit& hit, const VisiblePoint& point, float texels);

/// Casts the rays of one visible point after another, on one thread, and shades what they meet.
class MirrorRays {
 public:
  explicit MirrorRays(const ReflectionTracer& tracer) : tracer_(tracer), reader_(tracer.diffuse) {}

  Gathered cast(const VisiblePoint& point, uint32_t count);

 private:
  /// The share of the ray that reaches the sky, and the light that the scene sends along it.
  std::pair<vec3, vec3> follow(const Ray& ray, int mirrorsLeft);
  vec3 radianceFrom(const RayHit& hit, const vec3& direction, int mirrorsLeft);
  IndirectLight lightAround(const RayHit& hit);
  vec3 directLight(const RayHit& hit, const RayLight& light);

  const ReflectionTracer& tracer_;
  DiffuseLight::Reader reader_;
  const VisiblePoint* point_ = nullptr;
  RandomStream random_{0};
};

}  // namespace headlight
