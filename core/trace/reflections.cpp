#include "core/trace/reflections.h"

#include "core/trace/mirror_rays.h"

namespace headlight {
namespace {

/// As in pbr/surroundings.glsl.
constexpr float roughestTraced = 0.8F;

/// A rough metal does, far more than a dielectric.
bool showsNoise(const Probe& probe) {
  return probe.roughness >= roughestMirror && probe.reflectance > 0.15F;
}

uint32_t usualRays(const Probe& probe, uint32_t effort) {
  return probe.roughness < roughestMirror ? 1 : (showsNoise(probe) ? 4 : 2) * effort;
}

/// Casts a ray from each glossy probe, has diffuse light made for what they meet, and marks those near such a
/// one.
std::vector<uint8_t> scoutReflections(const ProbeMap& map, const std::vector<IndirectLight>& diffuse,
                                      const ReflectionTracer& tracer) {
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
  for (size_t i = 0; i < marks.size(); ++i) {
    // A wide lobe may meet what the scouts missed, and the diffuse rays did not.
    if (probes[i].roughness > 0.3F && diffuse[i].ambientOcclusion < 0.99F) marks[i] = 1;
    if (probes[i].roughness >= roughestTraced) marks[i] = 0;
  }
  return marks;
}

/// Over a probe's neighbours of about its roughness, each of which `weightOf` weights too.
template <typename WeightOf>
Gathered meanAround(const ProbeMap& map, const std::vector<Gathered>& means, const Probe& own, int step,
                    const WeightOf& weightOf) {
  Gathered total;
  float weights = 0;
  map.forEachNeighbour(own, step, [&](size_t other, float weight) {
    weight *=
        weightOf(other) * std::max(1 - 3 * std::abs(map.probes()[other].roughness - own.roughness), 0.0F);
    total.add(means[other], weight);
    weights += weight;
  });
  Gathered mean;
  mean.add(total, 1 / weights);
  return mean;
}

/// A mirror's picture must stay sharp, but for what smooths its edges.
Gathered meanOfBlock(const ProbeMap& map, const std::vector<Gathered>& means, const Probe& own) {
  const float blur = glm::smoothstep(roughestMirror, 0.2F, own.roughness);
  return meanAround(map, means, own, 1, [&](size_t other) {
    const ivec2 apart = glm::abs(map.probes()[other].texel - own.texel);
    return apart == ivec2(0) ? 1 : std::max(blur, apart.x + apart.y == 1 ? 0.2F : 0);
  });
}

/// An à-trous filter (Dammertz et al. 2010), which reaches the farther the rougher a lobe is. Where the
/// ambient occlusion changes, something is near, and its reflection is sharper.
void spreadWideLobes(const ProbeMap& map, const std::vector<IndirectLight>& diffuse,
                     std::vector<Gathered>& means, std::vector<Gathered>& spare) {
  for (int step = 1; step * static_cast<int>(map.effort()) <= 4; step *= 2) {
    map.forEach([&](const Probe& probe, size_t own) {
      const auto likeness = [&](size_t other) {
        return std::max(1 - 6 * std::abs(diffuse[other].ambientOcclusion - diffuse[own].ambientOcclusion),
                        0.0F);
      };
      const bool isWide = means[own].weight > 0 && probe.roughness > 0.1F + 0.06F * static_cast<float>(step);
      spare[own] = isWide ? meanAround(map, means, probe, step, likeness) : means[own];
    });
    std::swap(means, spare);
  }
}

}  // namespace

std::vector<IndirectLight> ReflectionTracer::trace(const ProbeMap& map,
                                                   const std::vector<IndirectLight>& diffuseLights) const {
  const std::vector<uint8_t> isCast = scoutReflections(map, diffuseLights, *this);
  std::vector<Gathered> own(isCast.size());
  std::vector<Gathered> shared(isCast.size());
  const auto castRound = [&](const auto& raysFor) {
    map.forEachInRuns([&] {
      return [&, rays = MirrorRays(*this)](const Probe& probe, size_t index) mutable {
        const uint32_t count = isCast[index] != 0 ? raysFor(probe, index) : 0;
        if (count > 0) own[index] = rays.cast(probe, count);
      };
    });
    map.forEach([&](const Probe& probe, size_t index) {
      if (isCast[index] != 0) shared[index] = meanOfBlock(map, own, probe);
    });
  };
  castRound([&](const Probe& probe, size_t /*index*/) { return usualRays(probe, map.effort()); });
  castRound([&](const Probe& probe, size_t index) {
    return showsNoise(probe) && shared[index].isNoisy() ? 4 * usualRays(probe, map.effort()) : 0;
  });
  spreadWideLobes(map, diffuseLights, shared, own);

  std::vector<IndirectLight> found(isCast.size());
  for (size_t i = 0; i < found.size(); ++i) {
    const Gathered& mean = shared[i];
    if (mean.weight > 1e-6F) found[i] = {mean.seenSky / mean.sky, mean.mirrored / mean.weight};
  }
  return found;
}

}  // namespace headlight
