#include "core/bsdf/bsdf.h"

#include "core/bsdf/reflectance.h"

namespace headlight::glsl {

float sheenTable(float cosine, float roughness) {
  static const std::vector<float> table = integrateSheen();
  const vec2 place = clamp(vec2(cosine, roughness), 0.0F, 1.0F) * float{reflectanceSide - 1};
  const ivec2 low = min(ivec2(place), reflectanceSide - 2);
  const vec2 share = place - vec2(low);
  const auto inRow = [&](int y) {
    const size_t left = indexIn(ivec2(reflectanceSide), {low.x, y});
    return mix(table[left], table[left + 1], share.x);
  };
  return mix(inRow(low.y), inRow(low.y + 1), share.y);
}

/// A ray measures its own path through a volume, so the surface itself absorbs nothing.
vec3 volumeTransmittance(PbrMaterial /*pbr*/, float /*ior*/, vec3 /*direction*/) {
  return vec3(1);
}

}  // namespace headlight::glsl
