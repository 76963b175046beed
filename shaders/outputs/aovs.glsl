// Each of the files in aovs/ that the pass asks for fills one attachment.
#include "surface/point.glsl"

layout(location = 0) out vec4 results[AOV_COUNT];

void writeOutputs(SurfacePoint p, float alpha) { AOV_CALLS }
