// Gives a triangle what only it knows: its own normal, the light at its centroid, and where its edges are.
layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;

#include "effects/shadows.glsl"
#include "surface/geometry.glsl"
#include "surface/point.glsl"

uniform float handedness;

#if IS_WIRED
out vec3 barycentrics;
#endif

void main() {
  vec3 a = corners[0].position;
  vec3 b = corners[1].position;
  vec3 c = corners[2].position;
  vec3 normal = unit(cross(unit(b - a), unit(c - a))) * handedness;
#ifdef SHADOW_SLICES
  firstShadowView = corners[0].firstShadowView;
#endif
#if LIGHTS_FACES
  // The light is worked out before the loop: Mesa 25.0's llvmpipe miscompiles a loop that both reads a texture
  // and emits a vertex.
  vec3 color = (corners[0].color.rgb + corners[1].color.rgb + corners[2].color.rgb) / 3.0;
  SurfacePoint p = surfacePoint((a + b + c) / 3.0, normal, color, corners[0].material);
  addTracedLight(p, p.position);
  Reflection front = reflectionAt(p);
  turnToBack(p);
  Reflection back = reflectionAt(p);
#endif
  for (int i = 0; i < 3; ++i) {
#if LIGHTS_FACES
    vertex.frontBody = front.body;
    vertex.frontHighlight = front.highlight;
    vertex.backBody = back.body;
    vertex.backHighlight = back.highlight;
#endif
#if IS_WIRED
    barycentrics = vec3(equal(ivec3(0, 1, 2), ivec3(i)));
#endif
    emitCorner(i, gl_in[i].gl_Position, IS_FACETED ? normal : corners[i].normal);
  }
}
