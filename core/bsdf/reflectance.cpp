#include "core/bsdf/reflectance.h"

#include <array>

#include "core/bsdf/bsdf.h"

namespace headlight {
namespace {

float integratedSheen(float nv, float alpha) {
  constexpr int rings = 24;
  constexpr int spokes = 12;
  const float viewMasking = glsl::fibreMasking(nv, alpha);
  float sum = 0;
  for (int ring = 0; ring < rings; ++ring) {
    // The rings crowd at the horizon, where the lobe is.
    const float root = (static_cast<float>(ring) + 0.5F) / rings;
    const float nl = root * root;
    float distribution = 0;
    for (int spoke = 0; spoke < spokes; ++spoke) {
      const auto around = static_cast<float>(std::cos((spoke + 0.5) * pi / spokes));
      const float vl = std::sqrt((1 - nv * nv) * (1 - nl * nl)) * around + nv * nl;
      distribution += glsl::fibreDistribution(alpha, 1 - (nv + nl) * (nv + nl) / (2 + 2 * vl)) / spokes;
    }
    sum += 2 * distribution / (4 * nv * (1 + viewMasking + glsl::fibreMasking(nl, alpha))) * 2 * root / rings;
  }
  return sum;
}

}  // namespace

std::vector<vec2> integrateReflectance(int side) {
  constexpr int samples = 128;
  std::array<vec2, samples> around{};
  for (size_t i = 0; i < samples; ++i)
    around[i] = {std::cos(static_cast<double>(i) * 2.399963),
                 (static_cast<double>(i) + 0.5) / samples};  // The golden angle.
  std::vector<vec2> table;
  for (int entry = 0; entry < side * side; ++entry) {
    const vec2 place = vec2(entry % side, entry / side) / static_cast<float>(side - 1);
    const float nv = std::max(place.x, 0.01F);
    const float a2 = std::pow(place.y, 4.0F);
    vec2 sum(0);
    for (const vec2& sample : around) {
      // Half vectors drawn from GGX, under height-correlated Smith masking.
      const float nh = std::sqrt((1 - sample.y) / (1 + (a2 - 1) * sample.y));
      const float vh = std::sqrt((1 - nv * nv) * std::max(1 - nh * nh, 0.0F)) * sample.x + nv * nh;
      const float nl = 2 * vh * nh - nv;
      if (nl <= 0) continue;
      const float visibility = 0.5F / glsl::smithMasking(a2, nl, nv);
      const float grazing = glsl::schlickWeight(vh);
      sum += vec2(1 - grazing, grazing) * (4 * visibility * nl * vh / nh / samples);
    }
    table.push_back(sum / std::max(1.0F, sum.x + sum.y));
  }
  return table;
}

std::vector<float> integrateSheen() {
  constexpr int side = reflectanceSide;
  std::vector<float> table;
  for (int entry = 0; entry < side * side; ++entry) {
    const vec2 place = vec2(entry % side, entry / side) / static_cast<float>(side - 1);
    table.push_back(integratedSheen(std::max(place.x, 0.01F), glsl::sheenAlpha(place.y)));
  }
  return table;
}

}  // namespace headlight
