#include "core/trace/soft_shadows/paths.h"

namespace headlight {

vec3 PathTracer::radianceFrom(RayHit hit, vec3 direction, RandomStream& random) const {
  constexpr int mostBounces = 12;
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
    // Russian roulette ends a path once little of its throughput is left.
    const float survival = std::min(largest(throughput) * 8, 1.0F);
    if (random.number() >= survival) break;
    throughput /= survival;

    const mat3 frame = frameAround(hit.normal);
    const bool isGlossy = random.number() * meanOf(surface.diffuse + specular) < meanOf(specular);
    direction = isGlossy ? glossyDirection(frame, -direction, surface.roughness, random.pair())
                         : frame * cosineDirection(random.pair());
    const Passage passage = scene.follow(hit.towards(direction), TextureDetail::Coarse, random);
    // A blurred sky has much the same mean, and far less noise.
    sum += throughput * passage.escaping * sky.radiance(direction, 2);
    if (!passage.hit) break;
    throughput *= passage.weight;
    hit = *passage.hit;
  }
  return isFinite(sum) ? glm::clamp(sum, 0.0F, brightest) : vec3(0);
}

vec3 PathTracer::directLight(const RayStart& start, const RayLight& light, RandomStream& random) const {
  const vec3 arriving = light.reflectedAt(start);
  if (arriving == vec3(0) || !light.source().castsShadow) return arriving;
  return arriving * scene.visibility(light.shadowRay(start, random.pair()));
}

}  // namespace headlight
