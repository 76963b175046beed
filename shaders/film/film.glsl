// What the Film holds: linear light, or colours as they will be stored.
#include "film/tone_map.glsl"

vec3 lightToFilm(vec3 light) {
  const float largestHalfFloat = 65504.0;
  return FILM_IS_LINEAR ? clamp(light, 0.0, largestHalfFloat) : clamp(displayed(light), 0.0, 1.0);
}

vec3 colorToFilm(vec3 color) {
  color = clamp(color, 0.0, 1.0);
  return FILM_IS_LINEAR ? toLinear(color) : color;
}
