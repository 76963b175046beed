// The colour that a file in models/ gives.
#include "effects/wireframe.glsl"

void writeOutputs(SurfacePoint p, float alpha) {
  vec3 color = shade(p);
  expose(wired(SHADES_LINEAR ? fromLinearColor(color) : fromColor(color), p), alpha);
}
