#include "core/trace/reflections.h"

namespace headlight {
namespace {

/// As in pbr/surroundings.glsl.
constexpr float roughestTraced = 0.8F;

bool isGlossy(const Probe& probe) {
  return !probe.isEmpty() && probe.roughness < roughestTraced;
}

/// Nothing for one that goes into the surface.
std::optional<Ray> mirroredRay(const Probe& probe, uint32_t point) {
  const vec3 direction = glossyDirection(frameAround(probe.glossyNormal), probe.toViewer, probe.roughness, sobolPoint(point, glm::uvec2(1U << 22)));
  return glm::dot(direction, probe.glossyNormal) > 0 ? std::optional(probe.towards(direction)) : std::nullopt;
}

}  // namespace

IrradianceCache::Query ReflectionTracer::queryFor(const RayHit& hit, const Probe& probe) const {
  return {hit, std::max(texels_ * probe.footprint, 0.1F * hit.distance)};
}

std::vector<uint8_t> ReflectionTracer::scout(const ProbeMap& map) {
  // Every other texel's hit is plenty for records that are so far apart.
  const ProbeMap half{(map.size + 1) / 2};
  std::vector<IrradianceCache::Query> queries(half.indexOf({0, half.size.y}));
  std::vector<uint8_t> hits(map.probes.size());
  map.forEach([&](ivec2 at, size_t index) {
    const Probe& probe = map.probes[index];
    RandomStream random(index);
    for (uint32_t i = 0; i < 2 && isGlossy(probe) && hits[index] == 0; ++i) {
      const std::optional<Ray> ray = mirroredRay(probe, ProbeMap::firstPoint(at, 2) + i);
      const std::optional<RayHit> hit = ray ? tracer_.scene.follow(*ray, random).hit : std::nullopt;
      if (hit) hits[index] = 1;
      if (hit && at % 2 == ivec2(0)) queries[half.indexOf(at / 2)] = queryFor(*hit, probe);
    }
  });
  cache_.cover(static_cast<size_t>(half.size.x), queries.size(), [&](size_t i) { return queries[i]; }, tracer_);
  return map.widened(hits);
}

vec3 ReflectionTracer::radianceFrom(const RayHit& hit, const vec3& direction, const Probe& probe, int mirrorsLeft,
                                    IrradianceCache::Reader& reader, RandomStream& random) const {
  const std::optional<IndirectLight> around = reader.lightAt(queryFor(hit, probe));
  if (!around) return tracer_.radianceFrom(hit, direction, random);
  const Scattering& surface = hit.scattering;
  vec3 irradiance = tracer_.sky.irradiance(hit.normal) * around->skyShare + around->bounced;
  for (const RayLight& light : lights_)
    irradiance += tracer_.directLight(hit, light, random) * (light.source().isOccluded ? around->ambientOcclusion : 1);

  const vec3 specular = surface.specular(-glm::dot(direction, hit.normal));
  const vec3 mirrored = glm::reflect(direction, hit.normal);
  const vec3 sky = tracer_.sky.radiance(mirrored, std::max(surface.roughness, probe.roughness));
  vec3 radiance = sky * around->skyShare + around->bounced;
  if (mirrorsLeft > 0 && surface.roughness < 0.4F && largest(specular) > 0.1F) {
    const Ray ray = hit.towards(mirrored);
    const Passage passage = tracer_.scene.follow(ray, random);
    radiance = sky * passage.escaping;
    if (passage.hit) radiance += passage.weight * radianceFrom(*passage.hit, ray.direction, probe, mirrorsLeft - 1, reader, random);
  }
  const vec3 sum = surface.emission + surface.diffuse * irradiance + specular * radiance;
  return isFinite(sum) ? glm::clamp(sum, 0.0F, tracer_.brightest) : vec3(0);
}

ReflectionTracer::Sum ReflectionTracer::cast(const Probe& probe, ivec2 at, IrradianceCache::Reader& reader) const {
  // A metal shows its reflections' noise far more than a dielectric does.
  const uint32_t rays = probe.roughness < 0.03F ? 1 : probe.reflectance > 0.15F ? 8 : 4;
  RandomStream random(static_cast<uint64_t>(at.y) << 32 | static_cast<uint64_t>(at.x));
  Sum sum;
  for (uint32_t i = 0; i < rays; ++i) {
    const std::optional<Ray> ray = mirroredRay(probe, ProbeMap::firstPoint(at, rays) + i);
    if (!ray) continue;
    const Passage passage = tracer_.scene.follow(*ray, random);
    const vec3 sky = tracer_.sky.radiance(ray->direction, probe.roughness / 2) + 1e-9F;
    sum.sky += sky;
    sum.seenSky += sky * passage.escaping;
    if (passage.hit) sum.mirrored += passage.weight * radianceFrom(*passage.hit, ray->direction, probe, 3, reader, random);
    sum.count += 1;
  }
  const float share = 1 / static_cast<float>(rays);
  return {sum.sky * share, sum.seenSky * share, sum.mirrored * share, sum.count * share};
}

std::vector<IndirectLight> ReflectionTracer::trace(const ProbeMap& map) {
  const std::vector<uint8_t> isNearHit = scout(map);
  const auto isCast = [&](size_t index) { return isNearHit[index] != 0 && isGlossy(map.probes[index]); };
  std::vector<Sum> sums(map.probes.size());
  map.forEachInRows([&] {
    return [&, reader = IrradianceCache::Reader(cache_)](ivec2 at, size_t index) mutable {
      if (isCast(index)) sums[index] = cast(map.probes[index], at, reader);
    };
  });

  std::vector<IndirectLight> lights(map.probes.size());
  map.forEach([&](ivec2 at, size_t index) {
    if (!isCast(index)) return;
    const Probe& own = map.probes[index];
    // A mirror's picture must stay sharp, and has no noise to lose.
    const float blur = glm::smoothstep(0.04F, 0.2F, own.roughness);
    Sum total;
    map.forEachNeighbour(at, [&](size_t other, float weight) {
      const float likeness = std::max(1 - 3 * std::abs(map.probes[other].roughness - own.roughness), 0.0F);
      if (other != index) weight *= blur * likeness;
      total.sky += sums[other].sky * weight;
      total.seenSky += sums[other].seenSky * weight;
      total.mirrored += sums[other].mirrored * weight;
      total.count += sums[other].count * weight;
    });
    if (total.count > 1e-6F) lights[index] = {total.seenSky / total.sky, total.mirrored / total.count};
  });
  return lights;
}

}  // namespace headlight
