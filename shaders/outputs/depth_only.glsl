// A target that has only a depth buffer takes no outputs.
#include "surface/point.glsl"

void writeOutputs(SurfacePoint p, float alpha) {}
