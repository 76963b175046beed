#include "core/film/develop.h"

#include "core/bsdf/glsl.h"
#include "core/image/color.h"

namespace headlight {
namespace glsl {
#define NEUTRAL static_cast<int>(ToneMap::Neutral)
#define ACES static_cast<int>(ToneMap::Aces)
#define ACES_FITTED static_cast<int>(ToneMap::AcesFitted)
#include "film/tone_map.glsl"
#undef NEUTRAL
#undef ACES
#undef ACES_FITTED
}  // namespace glsl

FilmSample developed(const FilmSample& light, ToneMap toneMap) {
  const float untoned = std::clamp(light.untoned / std::max(glsl::sumOf(light.color), 1e-9F), 0.0F, 1.0F);
  const vec3 color = glm::min(light.color / std::max(light.alpha, 1e-6F), 1e8F);
  const vec3 shown =
      glm::mix(glsl::toneMapped(color, static_cast<int>(toneMap)), glm::min(color, 1.0F), untoned);
  return {linearToSrgb(shown) * light.alpha, light.alpha};
}

FilmSample undeveloped(const FilmSample& sample) {
  if (sample.alpha <= 0) return {};
  const vec3 color = srgbToLinear(sample.color / sample.alpha) * sample.alpha;
  return {color, sample.alpha, glsl::sumOf(color)};
}

}  // namespace headlight
