#include "core/image/reflectance.h"

#include <array>

namespace headlight {
namespace {

/// Conty and Kulla's (2017) fit to the Λ of their distribution.
float fibreMasking(float cosine, float alpha) {
  const auto fit = [smoothness = (1 - alpha) * (1 - alpha)](float x) {
    const vec4 k = glm::mix(vec4(21.5473, 3.82987, 0.19823, -1.97760),
                            vec4(25.3245, 3.32435, 0.16801, -1.27393), smoothness);
    return k.x / (1 + k.y * std::pow(x, k.z)) + k.w * x + glm::mix(-4.32054F, -4.85967F, smoothness);
  };
  return std::exp(cosine < 0.5F ? fit(cosine) : 2 * fit(0.5F) - fit(1 - cosine));
}

float sheenAlbedo(float nv, float alpha) {
  constexpr int rings = 24;
  constexpr int spokes = 12;
  const float viewMasking = fibreMasking(nv, alpha);
  float sum = 0;
  for (int ring = 0; ring < rings; ++ring) {
    // The rings crowd at the horizon, where the lobe is.
    const float root = (static_cast<float>(ring) + 0.5F) / rings;
    const float nl = root * root;
    float distribution = 0;
    for (int spoke = 0; spoke < spokes; ++spoke) {
      const auto around = static_cast<float>(std::cos((spoke + 0.5) * pi / spokes));
      const float vl = std::sqrt((1 - nv * nv) * (1 - nl * nl)) * around + nv * nl;
      distribution +=
          std::pow(std::max(1 - (nv + nl) * (nv + nl) / (2 + 2 * vl), 0.0F), 0.5F / alpha) / spokes;
    }
    sum += (2 + 1 / alpha) * distribution / (4 * nv * (1 + viewMasking + fibreMasking(nl, alpha))) * 2 *
           root / rings;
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
      const float visibility =
          0.5F / (nl * std::sqrt(nv * nv * (1 - a2) + a2) + nv * std::sqrt(nl * nl * (1 - a2) + a2));
      const float grazing = (1 - vh) * (1 - vh) * (1 - vh) * (1 - vh) * (1 - vh);
      sum += vec2(1 - grazing, grazing) * (4 * visibility * nl * vh / nh / samples);
    }
    table.push_back(sum / std::max(1.0F, sum.x + sum.y));
  }
  return table;
}

std::vector<float> integrateSheen(int side) {
  std::vector<float> table;
  for (int entry = 0; entry < side * side; ++entry) {
    const vec2 place = vec2(entry % side, entry / side) / static_cast<float>(side - 1);
    const float roughness = std::max(place.y, 0.07F);
    table.push_back(sheenAlbedo(std::max(place.x, 0.01F), roughness * roughness));
  }
  return table;
}

}  // namespace headlight
