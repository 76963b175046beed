#pragma once

#include "core/base/hash.h"
#include "core/trace/bvh.h"

// Numbers to sample with, and the directions that they stand for.
namespace headlight {

constexpr auto piFloat = static_cast<float>(pi);

inline float meanOf(const vec3& v) {
  return (v.x + v.y + v.z) / 3;
}

/// Normalises a vector, but gives zero, not NaN, for one with no length.
inline vec3 unitOrZero(const vec3& v) {
  const float square = glm::dot(v, v);
  return square > 1e-36F && square < HUGE_VALF ? v / std::sqrt(square) : vec3(0);
}

/// A stream of random numbers that depends only on its seed.
class RandomStream {
 public:
  explicit RandomStream(uint64_t seed) : state_(scramble(seed + 1)) {}

  uint32_t bits() {
    state_ = state_ * 6364136223846793005U + 1442695040888963407U;  // Knuth's MMIX generator.
    return static_cast<uint32_t>(state_ >> 32);
  }
  float number() { return static_cast<float>(bits() >> 8) * 0x1p-24F; }
  vec2 pair() {
    const float first = number();
    return {first, number()};
  }

 private:
  uint64_t state_;
};

/// Sobol's points in the unit square. Each aligned run of 2^k of them is evenly spread, for any `scrambling`.
inline vec2 sobolPoint(uint32_t index, glm::uvec2 scrambling = glm::uvec2(0)) {
  for (glm::uvec2 column(1U << 31); index != 0; index >>= 1) {
    if ((index & 1) != 0) scrambling ^= column;
    column = {column.x >> 1, column.y ^ column.y >> 1};
  }
  return vec2(scrambling >> 8U) * 0x1p-24F;
}

/// Two tangents and the normal, after Duff et al. (2017).
inline mat3 frameAround(const vec3& n) {
  const float sign = std::copysign(1.0F, n.z);
  const float a = -1 / (sign + n.z);
  const float b = n.x * n.y * a;
  return {vec3(1 + sign * n.x * n.x * a, sign * b, -sign * n.x), vec3(b, sign + n.y * n.y * a, -n.y), n};
}

inline vec2 inUnitDisc(vec2 point) {
  const float angle = 2 * piFloat * point.y;
  return vec2(std::cos(angle), std::sin(angle)) * std::sqrt(point.x);
}

/// Maps a point of the unit square to a direction about +Z, with a density of cos θ / π.
inline vec3 cosineDirection(vec2 point) {
  return {inUnitDisc(point), std::sqrt(1 - point.x)};
}

/// The view mirrored in one of the GGX facets that it sees, after Dupuy and Benyoub (2023). It may point
/// into the surface.
inline vec3 glossyDirection(const mat3& frame, const vec3& toViewer, float roughness, vec2 point) {
  const vec3 stretch(vec2(roughness * roughness), 1);
  vec3 view = toViewer * frame;
  view.z = std::max(std::abs(view.z), 1e-3F);
  const vec3 stretched = glm::normalize(view * stretch);
  const float z = (1 - point.x) * (1 + stretched.z) - stretched.z;
  const vec3 onCap(inUnitDisc({std::max(1 - z * z, 0.0F), point.y}), z);
  return frame * glm::reflect(-glm::normalize(view), unitOrZero((onCap + stretched) * stretch));
}

/// A place on a surface that rays start from. Both normals are on the side that is lit.
struct RayStart {
  vec3 position{0};
  vec3 normal{0};
  vec3 faceNormal{0};
  /// How far off the surface a ray must start so as not to hit it.
  float clearance = 0;

  RayStart otherSide() const { return {position, -normal, -faceNormal, clearance}; }

  /// A smooth normal lets in light from below its own triangle. Such a ray is lifted to graze that, or a
  /// coarse mesh would have its facets' shadows on it.
  Ray towards(const vec3& direction) const {
    const float shortfall = 0.01F - glm::dot(direction, faceNormal);
    return {position + faceNormal * clearance,
            shortfall > 0 ? glm::normalize(direction + faceNormal * shortfall) : direction};
  }
};

}  // namespace headlight
