#include "core/trace/penumbrae.h"

namespace headlight {
namespace {

/// Nothing if the surface is turned away from the light, when it does not matter.
std::optional<RayStart> litSideOf(const Probe& probe, const RayLight& light) {
  if (glm::dot(probe.normal, light.directionFrom(probe.position)) > 0) return probe;
  return probe.transmits ? std::optional(probe.otherSide()) : std::nullopt;
}

}  // namespace

std::vector<float> traceVisibility(const ProbeMap& map, const RayLight& light, const RayScene& scene) {
  constexpr uint32_t scouts = 2;
  const uint32_t rays = light.source().size == 0 ? 8 : 32;
  enum Seen : uint8_t { Light = 1, Shadow = 2 };

  // A few rays tell where the shadows' edges are.
  std::vector<float> shares(map.probes.size());
  std::vector<uint8_t> seen(map.probes.size());
  map.forEach([&](ivec2 at, size_t index) {
    const std::optional<RayStart> start = litSideOf(map.probes[index], light);
    for (uint32_t i = 0; start && i < scouts; ++i) {
      const float share = scene.visibility(light.shadowRay(*start, sobolPoint(ProbeMap::firstPoint(at, scouts) + i)));
      shares[index] += share / scouts;
      seen[index] |= static_cast<uint8_t>((share > 0 ? Light : 0) | (share < 1 ? Shadow : 0));
    }
  });
  const std::vector<uint8_t> seenNear = map.widened(seen);
  const auto isOnEdge = [&](size_t index) { return seen[index] != 0 && seenNear[index] == (Light | Shadow); };

  map.forEach([&](ivec2 at, size_t index) {
    if (!isOnEdge(index)) return;
    const Probe& probe = map.probes[index];
    RayStart start = litSideOf(probe, light).value_or(probe);
    const mat3 face = frameAround(start.faceNormal);
    shares[index] = 0;
    for (uint32_t i = 0; i < rays; ++i) {
      // The rays start from all over the texel, so that a sharp edge is smooth.
      const vec2 offset = inUnitDisc(glm::fract(vec2(0.7548777F, 0.5698403F) * static_cast<float>(i) + 0.5F));
      start.position = probe.position + face * vec3(offset * (0.5F * probe.footprint), 0);
      shares[index] += scene.visibility(light.shadowRay(start, sobolPoint(ProbeMap::firstPoint(at, rays) + i)));
    }
    shares[index] /= static_cast<float>(rays);
  });

  std::vector<float> smooth = shares;
  map.forEach([&](ivec2 at, size_t index) {
    if (!isOnEdge(index)) return;
    vec2 sum(0);
    map.forEachNeighbour(at, [&](size_t other, float weight) {
      // A greater difference than noise makes is an edge that must stay sharp.
      const float likeness = std::clamp(2 - 8 * std::abs(shares[other] - shares[index]), 0.0F, 1.0F);
      if (seen[other] != 0) sum += vec2(shares[other], 1) * weight * likeness;
    });
    smooth[index] = sum.x / sum.y;
  });
  return smooth;
}

}  // namespace headlight
