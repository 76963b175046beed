#include "core/trace/paths.h"

#include <bit>

namespace headlight {
namespace {

/// The sums of the rays from one point.
struct Hemisphere {
  vec3 sky{0};
  vec3 seenSky{0};
  vec3 bounced{0};
  float bouncedSquares = 0;
  float weight = 0;
  float openWeight = 0;

  IndirectLight mean() const {
    const float open = openWeight / weight;
    // Dividing by the same rays' sum leaves no noise where nothing is in the way.
    return {(seenSky + open * 1e-12F) / (sky + 1e-12F), bounced / weight, open};
  }

  /// Whether the noise in the bounced light would not show, once neighbours are averaged.
  bool isSettled() const {
    const float light = meanOf(seenSky + bounced) / weight;
    const float error = std::sqrt(bouncedSquares) / weight;
    return error <= 0.04F * light;
  }
};

}  // namespace

IndirectLight PathTracer::diffuseLight(const RayStart& start, uint64_t seed) const {
  constexpr uint32_t fewest = 32;
  constexpr uint32_t usual = 64;
  constexpr uint32_t most = 256;
  RandomStream random(seed);
  const glm::uvec2 scrambling{random.bits(), random.bits()};
  const float lampShift = random.number();
  const bool aimsAtLamps = bounces && sky.hasLamps();
  const mat3 frame = frameAround(start.normal);

  Hemisphere sum;
  const auto add = [&](const vec3& direction) {
    const float cosine = glm::dot(direction, start.normal);
    if (cosine <= 0) return;
    const vec3 radiance = sky.radiance(direction);
    // Veach's balance heuristic, for the two ways to pick a direction.
    const float weight = cosine / (cosine + (aimsAtLamps ? piFloat * sky.lampDensity(radiance) : 0));
    const Ray ray = start.towards(direction);
    const Passage passage = bounces ? scene.follow(ray, random) : Passage{vec3(scene.visibility(ray))};
    sum.weight += weight;
    sum.openWeight += weight * meanOf(passage.escaping);
    sum.sky += weight * radiance;
    sum.seenSky += weight * radiance * passage.escaping;
    if (!passage.hit) return;
    const vec3 bounced = weight * passage.weight * radianceFrom(*passage.hit, ray.direction, random);
    sum.bounced += bounced;
    sum.bouncedSquares += meanOf(bounced) * meanOf(bounced);
  };
  for (uint32_t i = 0; i < most; ++i) {
    if (i == fewest && sum.openWeight == sum.weight) break;
    if (i >= usual && std::has_single_bit(i) && sum.isSettled()) break;
    const vec2 point = sobolPoint(i, scrambling);
    add(frame * cosineDirection(point));
    if (aimsAtLamps) add(sky.towardsLamp(glm::fract(point.x + lampShift)));
  }
  return sum.mean();
}

vec3 PathTracer::radianceFrom(RayHit hit, vec3 direction, RandomStream& random) const {
  constexpr int mostBounces = 6;
  vec3 sum(0);
  vec3 throughput(1);
  for (int bounce = 0; bounce < mostBounces; ++bounce) {
    const Scattering& surface = hit.scattering;
    const vec3 specular = surface.specular(-glm::dot(direction, hit.normal));
    sum += throughput * surface.emission;
    if (!lights.empty()) {
      const vec3 arriving = directLight(hit, lights[random.bits() % lights.size()], random);
      sum += throughput * (surface.diffuse + surface.f0) * arriving * static_cast<float>(lights.size());
    }
    throughput *= surface.diffuse + specular;
    // Russian roulette, once little is left.
    const float survival = std::min(largest(throughput) * 8, 1.0F);
    if (random.number() >= survival) break;
    throughput /= survival;

    const mat3 frame = frameAround(hit.normal);
    const bool isGlossy = random.number() * meanOf(surface.diffuse + specular) < meanOf(specular);
    direction = isGlossy ? glossyDirection(frame, -direction, surface.roughness, random.pair()) : frame * cosineDirection(random.pair());
    const Passage passage = scene.follow(hit.towards(direction), random);
    // A blurred sky has much the same mean, and far less noise.
    sum += throughput * passage.escaping * sky.radiance(direction, 0.4F);
    if (!passage.hit) break;
    throughput *= passage.weight;
    hit = *passage.hit;
  }
  return isFinite(sum) ? glm::clamp(sum, 0.0F, brightest) : vec3(0);
}

vec3 PathTracer::directLight(const RayStart& start, const RayLight& light, RandomStream& random) const {
  const vec3 arriving = light.arrivingAt(start.position) * std::max(glm::dot(start.normal, light.directionFrom(start.position)), 0.0F);
  if (arriving == vec3(0) || !light.source().castsShadow) return arriving;
  return arriving * scene.visibility(light.shadowRay(start, random.pair()));
}

}  // namespace headlight
