#include "core/bsdf/bsdf.h"

#include "core/bsdf/reflectance.h"

namespace headlight::glsl {

float sheenTable(float cosine, float roughness) {
  static const std::vector<float> table = integrateSheen();
  // Unlike clamp, this gives 0 for what is not a number.
  const auto inUnit = [](float value) { return value > 0 ? std::min(value, 1.0F) : 0; };
  const vec2 place = vec2(inUnit(cosine), inUnit(roughness)) * float{reflectanceSide - 1};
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
