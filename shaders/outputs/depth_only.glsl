// For a target that has only a depth buffer.
#include "surface/point.glsl"

void writeOutputs(SurfacePoint p, float alpha) {}
