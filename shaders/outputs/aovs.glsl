// Each AOV that is asked for has a file in aovs/, and fills one attachment.
#include "surface/point.glsl"

layout(location = 0) out vec4 results[AOV_COUNT];

void writeOutputs(SurfacePoint p, float alpha) { AOV_CALLS }
