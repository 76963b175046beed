// A tone map takes exposed light to a linear colour from 0 to 1.
#pragma once

#include "common/math.glsl"

// Khronos PBR Neutral: takes off the 4% that any surface reflects, and rolls off from 0.76 towards white.
SHARED vec3 neutralToneMap(vec3 color) {
  float least = smallest(color);
  color -= least < 0.08f ? least - 6.25f * least * least : 0.04f;
  float peak = largest(color);
  if (peak < 0.76f) return color;
  float newPeak = 1.0f - 0.24f * 0.24f / (peak - 0.52f);
  return mix(vec3(newPeak), color * newPeak / peak, 1.0f / (0.15f * (peak - newPeak) + 1.0f));
}

// Narkowicz's (2016) fit to the ACES film curve.
SHARED vec3 acesToneMap(vec3 color) {
  color *= 0.6f;
  return color * (2.51f * color + 0.03f) / (color * (2.43f * color + 0.59f) + 0.14f);
}

// Hill's fit to ACES's rendering and output transforms. The matrices are written by rows.
SHARED vec3 acesFittedToneMap(vec3 color) {
  const mat3 toAces = mat3(0.59719f, 0.35458f, 0.04823f, 0.07600f, 0.90834f, 0.01566f, 0.02840f, 0.13383f, 0.83777f);
  const mat3 fromAces = mat3(1.60475f, -0.53108f, -0.07367f, -0.10208f, 1.10813f, -0.00605f, -0.00327f, -0.07276f, 1.07602f);
  vec3 c = color / 0.6f * toAces;
  return (c * (c + 0.0245786f) - 0.000090537f) / (c * (0.983729f * c + 0.4329510f) + 0.238081f) * fromAces;
}

SHARED vec3 toneMapped(vec3 light, int toneMap) {
  if (toneMap == NEUTRAL) light = neutralToneMap(light);
  if (toneMap == ACES) light = acesToneMap(light);
  if (toneMap == ACES_FITTED) light = acesFittedToneMap(light);
  return clamp(light, 0.0f, 1.0f);
}
