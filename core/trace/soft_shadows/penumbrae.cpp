#include "core/trace/soft_shadows/penumbrae.h"

#include <array>
#include <numeric>

namespace headlight {
namespace {

/// Returns nothing if the surface is turned away from the light, since a shadow cannot show there.
std::optional<RayStart> litSideOf(const VisiblePoint& point, const RayLight& light) {
  if (glm::dot(point.normal, light.directionFrom(point.position)) > 0) return point;
  return point.transmits ? std::optional(point.otherSide()) : std::nullopt;
}

enum Seen : uint8_t { SeenLight = 1, SeenShadow = 2 };

/// A few rays from each visible point tell where the shadows' edges are.
std::vector<uint8_t> findShadowEdges(const GBuffer& map, const RayLight& light, const RayScene& scene,
                                     std::vector<float>& shares) {
  constexpr size_t room = 128;
  const uint32_t raysEach = 2 * map.effort();
  std::vector<uint8_t> seen(shares.size());
  parallelBatches(shares.size(), room / raysEach, [&](size_t first, size_t end) {
    std::array<Ray, room> rays;
    std::array<size_t, room> owners;
    size_t count = 0;
    for (size_t index = first; index < end; ++index) {
      const VisiblePoint& point = map.points()[index];
      const std::optional<RayStart> start = litSideOf(point, light);
      for (uint32_t i = 0; start && i < raysEach; ++i) {
        rays[count] = light.shadowRay(*start, sobolPoint(point.firstSample(raysEach) + i));
        owners[count++] = index;
      }
    }
    std::array<vec3, room> found;
    scene.transmittances(std::span(rays).first(count), found);
    for (size_t i = 0; i < count; ++i) {
      const float share = meanOf(found[i]);
      shares[owners[i]] += share / static_cast<float>(raysEach);
      seen[owners[i]] |= static_cast<uint8_t>((share > 0 ? SeenLight : 0) | (share < 1 ? SeenShadow : 0));
    }
  });
  return seen;
}

float visibilityOverTexel(const VisiblePoint& point, uint32_t count, const RayLight& light,
                          const RayScene& scene) {
  constexpr size_t room = 128;
  RayStart start = litSideOf(point, light).value_or(point);
  const mat3 face = frameAround(start.faceNormal);
  std::array<Ray, room> rays;
  for (uint32_t i = 0; i < count; ++i) {
    // The rays start all over the texel, by Roberts's R2 sequence, so that a sharp edge is smooth.
    const vec2 offset = glm::fract(vec2(0.7548777F, 0.5698403F) * static_cast<float>(i) + 0.5F) - 0.5F;
    start.position = point.position + face * vec3(offset * point.footprint, 0);
    rays[i] = light.shadowRay(start, sobolPoint(point.firstSample(count) + i));
  }
  std::array<vec3, room> shares;
  scene.transmittances(std::span(rays).first(count), shares);
  return meanOf(std::accumulate(shares.begin(), shares.begin() + count, vec3(0))) / static_cast<float>(count);
}

}  // namespace

std::vector<float> traceVisibility(const GBuffer& map, const RayLight& light, const RayScene& scene) {
  std::vector<float> shares(map.points().size());
  const std::vector<uint8_t> seen = findShadowEdges(map, light, scene, shares);
  const std::vector<uint8_t> seenNear = map.widened(seen);
  const auto isOnEdge = [&](size_t index) {
    return seen[index] != 0 && seenNear[index] == (SeenLight | SeenShadow);
  };
  map.forEach([&](const VisiblePoint& point, size_t index) {
    if (isOnEdge(index)) shares[index] = visibilityOverTexel(point, 32 * map.effort(), light, scene);
  });
  if (light.source().size == 0) return shares;

  std::vector<float> smooth = shares;
  map.forEach([&](const VisiblePoint& point, size_t index) {
    if (!isOnEdge(index)) return;
    vec2 sum(0);
    map.forEachNeighbour(point, 1, [&](size_t other, float weight) {
      // A greater difference than noise makes is an edge that must stay sharp.
      const float likeness = std::clamp(2 - 10 * std::abs(shares[other] - shares[index]), 0.0F, 1.0F);
      if (seen[other] != 0) sum += vec2(shares[other], 1) * weight * likeness;
    });
    smooth[index] = sum.x / sum.y;
  });
  return smooth;
}

}  // namespace headlight
