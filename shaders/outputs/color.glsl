// The colour that a file in models/ gives.
#include "film/film.glsl"

void writeOutputs(SurfacePoint p, float alpha) {
  vec3 color = shade(p);
  expose(SHADES_LINEAR ? fromLinearColor(color) : fromColor(color), alpha);
}
