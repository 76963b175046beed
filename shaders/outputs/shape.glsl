// Writes a ShapeSample, for outlines and ambient occlusion.
#include "surface/point.glsl"

out vec4 result;

void writeOutputs(SurfacePoint p, float alpha) {
  result = vec4(p.normal.xy, -p.position.z, p.normal.z < 0.0 ? -p.objectNumber : p.objectNumber);
}
