// 1 for a fragment that stays, and else 0.
#include "surface/point.glsl"

out vec4 result;

void writeOutputs(SurfacePoint p, float alpha) { result = vec4(alpha); }
