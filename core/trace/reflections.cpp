#include "core/trace/reflections.h"

#include <array>
#include <numeric>

namespace headlight {
namespace {

/// Below this roughness one ray stands for the lobe, and no neighbours hide its noise.
constexpr float roughestMirror = 0.06F;
/// As in pbr/surroundings.glsl.
constexpr float roughestTraced = 0.8F;

/// The means of some rays. The sky's are weighted with its light, of which a share is wanted.
struct Gathered {
  vec3 sky{0};
  vec3 seenSky{0};
  vec3 mirrored{0};
  /// Of the light that each ray brought.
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

  /// Whether the scene's light varies much from ray to ray, beside all the light that there is.
  bool isNoisy() const {
    const float light = meanOf(mirrored + seenSky);
    return squares * weight - meanOf(mirrored) * meanOf(mirrored) > 0.5F * light * light;
  }
};

/// Nothing for one that goes into the surface.
std::optional<Ray> mirroredRay(const Probe& probe, uint32_t point) {
  const vec3 direction = glossyDirection(frameAround(probe.glossyNormal), probe.toViewer,
                                         probe.roughness < roughestMirror ? 0 : probe.roughness,
                                         sobolPoint(point, glm::uvec2(1U << 22)));
  return glm::dot(direction, probe.glossyNormal) > 0 ? std::optional(probe.towards(direction)) : std::nullopt;
}

DiffuseLight::Query queryAtHit(const RayHit& hit, const Probe& probe, float texels) {
  return {hit, std::max(texels * probe.footprint, 0.1F * hit.distance), probe.texel};
}

/// Casts the rays of one probe after another, on one thread.
class MirrorRays {
 public:
  explicit MirrorRays(const ReflectionTracer& tracer) : tracer_(tracer), reader_(tracer.diffuse) {}

  Gathered cast(const Probe& probe, uint32_t count) {
    probe_ = &probe;
    random_ = RandomStream(static_cast<uint64_t>(probe.texel.y) << 32 | static_cast<uint64_t>(probe.texel.x));
    const size_t skyLevel = Sky::levelFor(probe.roughness / 2);
    Gathered mean;
    for (uint32_t i = 0; i < count; ++i) {
      const std::optional<Ray> ray = mirroredRay(probe, probe.firstPoint(count) + i);
      if (!ray) continue;
      const vec3 sky = tracer_.paths.sky.radiance(ray->direction, skyLevel) + 1e-9F;
      const auto [escaping, mirrored] = follow(*ray, 3);
      mean.add({sky, sky * escaping, mirrored, meanOf(mirrored) * meanOf(mirrored), 1},
               1 / static_cast<float>(count));
    }
    return mean;
  }

 private:
  /// The share of the ray that reaches the sky, and the light that the scene sends along it.
  std::pair<vec3, vec3> follow(const Ray& ray, int mirrorsLeft) {
    const TextureDetail detail = probe_->roughness < 0.25F ? TextureDetail::Fine : TextureDetail::Coarse;
    vec3 light(0);
    const auto add = [&](const RayHit& hit, const vec3& share) {
      light += share * radianceFrom(hit, ray.direction, mirrorsLeft);
    };
    const vec3 escaping = tracer_.paths.scene.forEachHit(ray, detail, std::cref(add));
    return {escaping, isFinite(light) ? glm::clamp(light, 0.0F, tracer_.paths.brightest) : vec3(0)};
  }

  vec3 radianceFrom(const RayHit& hit, const vec3& direction, int mirrorsLeft) {
    const Sky& sky = tracer_.paths.sky;
    const Scattering& surface = hit.scattering;
    const IndirectLight around = lightAround(hit);
    vec3 irradiance = sky.irradiance(hit.normal) * around.skyShare + around.bounced;
    for (const RayLight& light : tracer_.lights)
      irradiance += directLight(hit, light) * (light.source().isOccluded ? around.ambientOcclusion : 1);

    const vec3 specular = surface.specular(-glm::dot(direction, hit.normal));
    const vec3 mirrored = glm::reflect(direction, hit.normal);
    const vec3 skyThere =
        sky.radiance(mirrored, Sky::levelFor(std::max(surface.roughness, probe_->roughness)));
    const bool isMirror =
        mirrorsLeft > 0 && surface.roughness < 0.4F && largest(specular) > 0.1F && surface.passing == vec3(0);
    const auto [skyShare, bounced] = isMirror ? follow(hit.towards(mirrored), mirrorsLeft - 1)
                                              : std::pair(around.skyShare, around.bounced);
    return surface.emission + surface.diffuse * irradiance + specular * (skyThere * skyShare + bounced);
  }

  IndirectLight lightAround(const RayHit& hit) {
    DiffuseLight::Query query = queryAtHit(hit, *probe_, tracer_.texels);
    const float radius = query.radius;
    for (const float scale : {1.0F, 0.25F, 2.0F, 0.5F}) {
      query.radius = radius * scale;
      if (const std::optional<IndirectLight> light = reader_.lightAt(query)) return *light;
    }
    // No scout came here, so few rays do: one path will serve.
    const Ray ray = hit.towards(frameAround(hit.normal) * cosineDirection(random_.pair()));
    const Passage passage = tracer_.paths.scene.follow(ray, TextureDetail::Coarse, random_);
    const vec3 bounced =
        passage.hit ? passage.weight * tracer_.paths.radianceFrom(*passage.hit, ray.direction, random_)
                    : vec3(0);
    return {passage.escaping, bounced, meanOf(passage.escaping)};
  }

  vec3 directLight(const RayHit& hit, const RayLight& light) {
    const bool showsNoise =
        probe_->roughness < 0.15F && light.source().castsShadow && light.source().size != 0;
    if (!showsNoise) return tracer_.paths.directLight(hit, light, random_);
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

  const ReflectionTracer& tracer_;
  DiffuseLight::Reader reader_;
  const Probe* probe_ = nullptr;
  RandomStream random_{0};
};

/// Casts a ray from each glossy probe, has diffuse light made for what they meet, and marks those near such a
/// one.
std::vector<uint8_t> scoutReflections(const ProbeMap& map, const ReflectionTracer& tracer) {
  const std::vector<Probe>& probes = map.probes();
  std::vector<uint8_t> hits(probes.size());
  const auto scout = [&](size_t first, size_t end, std::vector<DiffuseLight::Query>& queries) {
    RandomStream random(first);
    for (size_t i = first; i < end; ++i) {
      const Probe& probe = probes[i];
      const std::optional<Ray> ray =
          probe.roughness < roughestTraced ? mirroredRay(probe, probe.firstPoint(1)) : std::nullopt;
      if (!ray || tracer.paths.scene.visibility(*ray) == 1) continue;
      hits[i] = 1;
      // One in nine is plenty for a blurred reflection, and takes turns through a block's rays.
      if (probe.roughness > 0.15F && probe.texel % 3 != ivec2(0)) continue;
      if (const std::optional<RayHit> hit =
              tracer.paths.scene.follow(*ray, TextureDetail::Coarse, random).hit)
        queries.push_back(queryAtHit(*hit, probe, tracer.texels));
    }
  };
  tracer.diffuse.cover(parallelGather<DiffuseLight::Query>(probes.size(), 512, scout), tracer.paths);
  std::vector<uint8_t> marks = map.widened(hits);
  for (size_t i = 0; i < marks.size(); ++i) marks[i] = probes[i].roughness < roughestTraced ? marks[i] : 0;
  return marks;
}

Gathered withNeighbours(const ProbeMap& map, const std::vector<Gathered>& means, const Probe& own) {
  // A mirror's picture must stay sharp, but for what smooths its edges.
  const float blur = glm::smoothstep(roughestMirror, 0.2F, own.roughness);
  Gathered total;
  float weights = 0;
  map.forEachNeighbour(own, [&](size_t index, float weight) {
    const Probe& other = map.probes()[index];
    const ivec2 apart = glm::abs(other.texel - own.texel);
    weight *= apart == ivec2(0) ? 1 : std::max(blur, apart.x + apart.y == 1 ? 0.2F : 0);
    weight *= std::max(1 - 3 * std::abs(other.roughness - own.roughness), 0.0F);
    total.add(means[index], weight);
    weights += weight;
  });
  Gathered mean;
  mean.add(total, 1 / weights);
  return mean;
}

}  // namespace

std::vector<IndirectLight> ReflectionTracer::trace(const ProbeMap& map) const {
  const std::vector<uint8_t> isCast = scoutReflections(map, *this);
  std::vector<Gathered> own(isCast.size());
  std::vector<Gathered> shared(isCast.size());
  // The second round casts anew, with many more rays, where the first was noisy.
  for (const bool isFirst : {true, false}) {
    map.forEachInRuns([&] {
      return [&, rays = MirrorRays(*this)](const Probe& probe, size_t index) mutable {
        // A metal shows its reflections' noise far more than a dielectric does.
        const uint32_t usual = probe.roughness < roughestMirror ? 1 : probe.reflectance > 0.15F ? 4 : 2;
        if (isCast[index] != 0 && (isFirst || (usual > 2 && shared[index].isNoisy())))
          own[index] = rays.cast(probe, (isFirst ? usual : 4 * usual) * (usual > 1 ? map.effort() : 1));
      };
    });
    map.forEach([&](const Probe& probe, size_t index) {
      if (isCast[index] != 0) shared[index] = withNeighbours(map, own, probe);
    });
  }

  std::vector<IndirectLight> found(isCast.size());
  map.forEach([&](const Probe& probe, size_t index) {
    if (isCast[index] == 0) return;
    const Gathered mean = probe.roughness > 0.25F ? withNeighbours(map, shared, probe) : shared[index];
    if (mean.weight > 1e-6F) found[index] = {mean.seenSky / mean.sky, mean.mirrored / mean.weight};
  });
  return found;
}

}  // namespace headlight
