#include "core/trace/soft_shadows/reflections.h"

#include "core/trace/soft_shadows/mirror_rays.h"

namespace headlight {
namespace {

/// From this roughness up, pbr/surroundings.glsl uses only the diffuse light.
constexpr float roughestTraced = 0.8F;

/// A rough metal shows the noise of its rays far more than a dielectric does.
bool showsNoise(const VisiblePoint& point) {
  return point.roughness >= roughestMirror && point.reflectance > 0.15F;
}

uint32_t usualRays(const VisiblePoint& point, uint32_t effort) {
  return point.roughness < roughestMirror ? 1 : (showsNoise(point) ? 4 : 2) * effort;
}

/// Casts a pilot ray from each glossy visible point, and has diffuse light made for what those meet. Marks
/// the points near one whose ray met something.
std::vector<uint8_t> findReflecting(const GBuffer& map, const std::vector<IndirectLight>& diffuse,
                                    const ReflectionTracer& tracer) {
  const std::vector<VisiblePoint>& points = map.points();
  std::vector<uint8_t> hits(points.size());
  const auto castPilots = [&](size_t first, size_t end, std::vector<DiffuseLight::Query>& queries) {
    RandomStream random(first);
    for (size_t i = first; i < end; ++i) {
      const VisiblePoint& point = points[i];
      const std::optional<Ray> ray =
          point.roughness < roughestTraced ? mirroredRay(point, point.firstSample(1)) : std::nullopt;
      if (!ray || tracer.paths.scene.visibility(*ray) == 1) continue;
      hits[i] = 1;
      // One texel in nine is plenty for a blurred reflection, and takes turns through a block's rays.
      if (point.roughness > 0.15F && point.texel % 3 != ivec2(0)) continue;
      if (const std::optional<RayHit> hit =
              tracer.paths.scene.follow(*ray, TextureDetail::Coarse, random).hit)
        queries.push_back(queryAtHit(*hit, point, tracer.texels));
    }
  };
  tracer.diffuse.cover(parallelGather<DiffuseLight::Query>(points.size(), 512, castPilots), tracer.paths);
  std::vector<uint8_t> marks = map.widened(hits);
  for (size_t i = 0; i < marks.size(); ++i) {
    // A wide lobe may meet what the pilot rays missed, and the diffuse rays did not.
    if (points[i].roughness > 0.3F && diffuse[i].ambientOcclusion < 0.99F) marks[i] = 1;
    if (points[i].roughness >= roughestTraced) marks[i] = 0;
  }
  return marks;
}

/// Averages over a visible point's neighbours of about its roughness, which `weightOf` weights further.
template <typename WeightOf>
Gathered meanAround(const GBuffer& map, const std::vector<Gathered>& means, const VisiblePoint& own, int step,
                    const WeightOf& weightOf) {
  Gathered total;
  float weights = 0;
  map.forEachNeighbour(own, step, [&](size_t other, float weight) {
    weight *=
        weightOf(other) * std::max(1 - 3 * std::abs(map.points()[other].roughness - own.roughness), 0.0F);
    total.add(means[other], weight);
    weights += weight;
  });
  Gathered mean;
  mean.add(total, 1 / weights);
  return mean;
}

/// A mirror's picture must stay sharp, but for what smooths its edges.
Gathered meanOfBlock(const GBuffer& map, const std::vector<Gathered>& means, const VisiblePoint& own) {
  const float blur = glm::smoothstep(roughestMirror, 0.2F, own.roughness);
  return meanAround(map, means, own, 1, [&](size_t other) {
    const ivec2 apart = glm::abs(map.points()[other].texel - own.texel);
    return apart == ivec2(0) ? 1 : std::max(blur, apart.x + apart.y == 1 ? 0.2F : 0);
  });
}

/// An à-trous filter (Dammertz et al. 2010), which reaches the farther the rougher a lobe is. Where the
/// ambient occlusion changes, something is near, and its reflection is sharper.
void spreadWideLobes(const GBuffer& map, const std::vector<IndirectLight>& diffuse,
                     std::vector<Gathered>& means, std::vector<Gathered>& spare) {
  for (int step = 1; step * static_cast<int>(map.effort()) <= 4; step *= 2) {
    map.forEach([&](const VisiblePoint& point, size_t own) {
      const auto likeness = [&](size_t other) {
        return std::max(1 - 6 * std::abs(diffuse[other].ambientOcclusion - diffuse[own].ambientOcclusion),
                        0.0F);
      };
      const bool isWide = means[own].weight > 0 && point.roughness > 0.1F + 0.06F * static_cast<float>(step);
      spare[own] = isWide ? meanAround(map, means, point, step, likeness) : means[own];
    });
    std::swap(means, spare);
  }
}

}  // namespace

std::vector<IndirectLight> ReflectionTracer::trace(const GBuffer& map,
                                                   const std::vector<IndirectLight>& diffuseLights) const {
  const std::vector<uint8_t> isCast = findReflecting(map, diffuseLights, *this);
  std::vector<Gathered> own(isCast.size());
  std::vector<Gathered> shared(isCast.size());
  const auto castRound = [&](const auto& raysFor) {
    map.forEachInRuns([&] {
      return [&, rays = MirrorRays(*this)](const VisiblePoint& point, size_t index) mutable {
        const uint32_t count = isCast[index] != 0 ? raysFor(point, index) : 0;
        if (count > 0) own[index] = rays.cast(point, count);
      };
    });
    map.forEach([&](const VisiblePoint& point, size_t index) {
      if (isCast[index] != 0) shared[index] = meanOfBlock(map, own, point);
    });
  };
  castRound([&](const VisiblePoint& point, size_t /*index*/) { return usualRays(point, map.effort()); });
  castRound([&](const VisiblePoint& point, size_t index) {
    return showsNoise(point) && shared[index].isNoisy() ? 4 * usualRays(point, map.effort()) : 0;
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
