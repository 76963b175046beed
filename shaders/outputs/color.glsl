// The colour that a file in models/ gives, premultiplied.
#include "film/film.glsl"

out vec4 result;

void writeOutputs(SurfacePoint p, float alpha) {
  vec3 color = shade(p);
  result = vec4(SHADES_LINEAR ? lightToFilm(color) : colorToFilm(color), 1.0) * alpha;
}
