#include "core/trace/soft_shadows/mirror_rays.h"

#include <array>
#include <numeric>

namespace headlight {
namespace {

uint64_t seedOf(ivec2 at) {
  return scramble((static_cast<uint64_t>(at.y) << 32 | static_cast<uint64_t>(at.x)) + 1);
}

}  // namespace

std::optional<Ray> mirroredRay(const VisiblePoint& point, uint32_t sample) {
  // With the same rays in every block, each would cast a faint sharp shadow of its own.
  const uint64_t scrambling = seedOf(point.texel >> 2);
  const vec3 direction = glossyDirection(frameAround(point.glossyNormal), point.toViewer,
                                         point.roughness < roughestMirror ? 0 : point.roughness,
                                         sobolPoint(sample, glm::uvec2(scrambling, scrambling >> 32)));
  return glm::dot(direction, point.glossyNormal) > 0 ? std::optional(point.towards(direction)) : std::nullopt;
}

DiffuseLight::Query queryAtHit(const RayHit& hit, const VisiblePoint& point, float texels) {
  return {hit, std::max(texels * point.footprint, 0.1F * hit.distance), point.texel};
}

Gathered MirrorRays::cast(const VisiblePoint& point, uint32_t count) {
  point_ = &point;
  random_ = RandomStream(seedOf(point.texel));
  const size_t skyLevel = Sky::levelFor(point.roughness / 2);
  Gathered mean;
  for (uint32_t i = 0; i < count; ++i) {
    const std::optional<Ray> ray = mirroredRay(point, point.firstSample(count) + i);
    if (!ray) continue;
    const vec3 sky = tracer_.paths.sky.radiance(ray->direction, skyLevel) + 1e-9F;
    const auto [escaping, mirrored] = follow(*ray, 3);
    Gathered one{sky, sky * escaping, mirrored, 0, 1};
    one.squares = one.change() * one.change();
    mean.add(one, 1 / static_cast<float>(count));
  }
  return mean;
}

std::pair<vec3, vec3> MirrorRays::follow(const Ray& ray, int mirrorsLeft) {
  const TextureDetail detail = point_->roughness < 0.25F ? TextureDetail::Fine : TextureDetail::Coarse;
  vec3 light(0);
  const auto add = [&](const RayHit& hit, const vec3& share) {
    light += share * radianceFrom(hit, ray.direction, mirrorsLeft);
  };
  const vec3 escaping = tracer_.paths.scene.forEachHit(ray, detail, std::cref(add));
  return {escaping, isFinite(light) ? glm::clamp(light, 0.0F, tracer_.paths.brightest) : vec3(0)};
}

vec3 MirrorRays::radianceFrom(const RayHit& hit, const vec3& direction, int mirrorsLeft) {
  const Sky& sky = tracer_.paths.sky;
  const Scattering& surface = hit.scattering;
  const IndirectLight around = lightAround(hit);
  vec3 irradiance = sky.irradiance(hit.normal) * around.skyShare + around.bounced;
  for (const RayLight& light : tracer_.lights)
    irradiance += directLight(hit, light) * (light.source().isOccluded ? around.ambientOcclusion : 1);

  const vec3 specular = surface.specular(-glm::dot(direction, hit.normal));
  const vec3 mirrored = glm::reflect(direction, hit.normal);
  const vec3 skyThere = sky.radiance(mirrored, Sky::levelFor(std::max(surface.roughness, point_->roughness)));
  const bool isMirror =
      mirrorsLeft > 0 && surface.roughness < 0.4F && largest(specular) > 0.1F && surface.passing == vec3(0);
  const auto [skyShare, bounced] =
      isMirror ? follow(hit.towards(mirrored), mirrorsLeft - 1) : std::pair(around.skyShare, around.bounced);
  return surface.emission + surface.diffuse * irradiance + specular * (skyThere * skyShare + bounced);
}

IndirectLight MirrorRays::lightAround(const RayHit& hit) {
  DiffuseLight::Query query = queryAtHit(hit, *point_, tracer_.texels);
  const float radius = query.radius;
  for (const float scale : {1.0F, 0.25F, 2.0F, 0.5F}) {
    query.radius = radius * scale;
    if (const std::optional<IndirectLight> light = reader_.lightAt(query)) return *light;
  }
  // The cache has no record where the pilot rays missed. Few rays come there, so one path is enough.
  const Ray ray = hit.towards(frameAround(hit.normal) * cosineDirection(random_.pair()));
  const Passage passage = tracer_.paths.scene.follow(ray, TextureDetail::Coarse, random_);
  const vec3 bounced = passage.hit
                           ? passage.weight * tracer_.paths.radianceFrom(*passage.hit, ray.direction, random_)
                           : vec3(0);
  return {passage.escaping, bounced, meanOf(passage.escaping)};
}

vec3 MirrorRays::directLight(const RayHit& hit, const RayLight& light) {
  const bool isSharp = point_->roughness < 0.15F && light.source().castsShadow && light.source().size != 0;
  if (!isSharp) return tracer_.paths.directLight(hit, light, random_);
  const vec3 unshadowed = light.reflectedAt(hit);
  if (unshadowed == vec3(0)) return unshadowed;
  std::array<Ray, Bvh::packetSize> rays;
  for (uint32_t i = 0; i < rays.size(); ++i)
    rays[i] = light.shadowRay(hit, sobolPoint(i, glm::uvec2(1U << 27)));
  std::array<vec3, Bvh::packetSize> shares;
  tracer_.paths.scene.transmittances(rays, shares);
  return unshadowed * meanOf(std::accumulate(shares.begin(), shares.end(), vec3(0))) /
         static_cast<float>(rays.size());
}

}  // namespace headlight
