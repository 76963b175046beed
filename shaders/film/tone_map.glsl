// From exposed light to a linear colour from 0 to 1.
#include "common/math.glsl"

// Khronos PBR Neutral: takes off the 4% that any surface reflects, and rolls off from 0.76 towards white.
vec3 neutralToneMap(vec3 color) {
  float least = smallest(color);
  color -= least < 0.08 ? least - 6.25 * least * least : 0.04;
  float peak = largest(color);
  if (peak < 0.76) return color;
  float newPeak = 1.0 - 0.24 * 0.24 / (peak - 0.52);
  return mix(vec3(newPeak), color * newPeak / peak, 1.0 / (0.15 * (peak - newPeak) + 1.0));
}

// Narkowicz's (2016) fit to the ACES film curve.
vec3 acesToneMap(vec3 color) {
  color *= 0.6;
  return color * (2.51 * color + 0.03) / (color * (2.43 * color + 0.59) + 0.14);
}

// Hill's fit to ACES's rendering and output transforms. The matrices are written by rows.
vec3 acesFittedToneMap(vec3 color) {
  const mat3 toAces = mat3(0.59719, 0.35458, 0.04823, 0.07600, 0.90834, 0.01566, 0.02840, 0.13383, 0.83777);
  const mat3 fromAces = mat3(1.60475, -0.53108, -0.07367, -0.10208, 1.10813, -0.00605, -0.00327, -0.07276, 1.07602);
  vec3 c = color / 0.6 * toAces;
  return (c * (c + 0.0245786) - 0.000090537) / (c * (0.983729 * c + 0.4329510) + 0.238081) * fromAces;
}

vec3 toneMapped(vec3 light) {
  if (TONE_MAP == NEUTRAL) light = neutralToneMap(light);
  if (TONE_MAP == ACES) light = acesToneMap(light);
  if (TONE_MAP == ACES_FITTED) light = acesFittedToneMap(light);
  return clamp(light, 0.0, 1.0);
}
