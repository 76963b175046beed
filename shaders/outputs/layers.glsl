// Each of the files in layers/ that the pass asks for fills one attachment.
#include "surface/point.glsl"

layout(location = 0) out vec4 results[LAYER_COUNT];

void writeOutputs(SurfacePoint p, float alpha) { LAYER_CALLS }
