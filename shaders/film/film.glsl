// How a fragment is stored: as light for the Film to develop, or else developed here. See ColorPass.
#include "common/srgb.glsl"
#include "film/tone_map.glsl"

uniform float exposure;

layout(location = 0) out vec4 filmColor;
#if WRITES_LIGHT
layout(location = 1) out vec4 filmShares;
#endif

// The colour has its alpha multiplied in. core/film/develop.h has the same struct.
struct FilmSample {
  vec3 color;
  float alpha;
  float untoned;  // The sum of those parts of the colour's channels that the tone map must leave alone.
};

FilmSample fromLight(vec3 light) {
  const float largestHalfFloat = 65504.0;
  light = clamp(light * exposure, 0.0, largestHalfFloat);
  return FilmSample(WRITES_LIGHT != 0 ? light : toSrgb(toneMapped(light, TONE_MAP)), 1.0, 0.0);
}

FilmSample fromLinearColor(vec3 color) {
  color = clamp(color, 0.0, 1.0);
  return FilmSample(WRITES_LIGHT != 0 ? color : toSrgb(color), 1.0, sumOf(color));
}

FilmSample fromColor(vec3 color) {
  color = clamp(color, 0.0, 1.0);
  return WRITES_LIGHT != 0 ? fromLinearColor(toLinear(color)) : FilmSample(color, 1.0, 0.0);
}

// Writes a sample that replaces the share `coverage` of what the target holds.
void expose(FilmSample value, float coverage) {
  filmColor = vec4(value.color, 1.0) * coverage;
#if WRITES_LIGHT
  filmShares = vec4(value.alpha, value.untoned, 0.0, 1.0) * coverage;
#endif
}
