// KHR_materials_unlit: the base colour, in linear light.
#include "surface/point.glsl"

vec3 shade(SurfacePoint p) { return p.material.diffuse * p.vertexColor * p.texel.diffuse.rgb; }
