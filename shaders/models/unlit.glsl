#include "classic/texturing.glsl"

vec3 shade(SurfacePoint p) { return textured(p, Reflection(p.material.diffuse * p.vertexColor, vec3(0.0))); }
