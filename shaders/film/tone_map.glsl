// From linear light to the colour that is stored.
#include "common/srgb.glsl"

uniform float exposure;

// Khronos PBR Neutral: takes off the 4% that any surface reflects, and rolls off from 0.76 towards white.
vec3 neutralToneMap(vec3 color) {
  float least = min(color.r, min(color.g, color.b));
  color -= least < 0.08 ? least - 6.25 * least * least : 0.04;
  float peak = max(color.r, max(color.g, color.b));
  if (peak < 0.76) return color;
  float newPeak = 1.0 - 0.24 * 0.24 / (peak - 0.52);
  return mix(vec3(newPeak), color * newPeak / peak, 1.0 / (0.15 * (peak - newPeak) + 1.0));
}

// Narkowicz's (2016) fit to the ACES film curve.
vec3 acesToneMap(vec3 color) {
  color *= 0.6;
  return color * (2.51 * color + 0.03) / (color * (2.43 * color + 0.59) + 0.14);
}

vec3 displayed(vec3 light) {
  light = clamp(light * exposure, 0.0, 1e8);
  return toSrgb(min(TONE_MAP == NEUTRAL ? neutralToneMap(light) : TONE_MAP == ACES ? acesToneMap(light) : light, 1.0));
}
