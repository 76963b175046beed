// Light is evaluated at each pixel. With a triangle's own normal, this is flat shading.
#include "classic/reflection.glsl"
#include "classic/texturing.glsl"

vec3 shade(SurfacePoint p) { return textured(p, reflectionAt(p)); }
