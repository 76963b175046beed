// Widens a point into a hexagon, or a line into a strip, of a fixed size on the screen. GL's own wide points and
// lines are optional, and vanish at the edge of a tile.
#if IS_LINE
layout(lines) in;
#else
layout(points) in;
#endif
layout(triangle_strip, max_vertices = 6) out;

#include "surface/geometry.glsl"

uniform vec2 strokeRadius;  // In clip units at w = 1.

// A normal is turned to the viewer, since a stroke has no back.
void emitAround(int end, vec4 clipPosition, vec2 offset) {
  vec3 normal = corners[end].normal;
  emitCorner(end, clipPosition + vec4(offset * strokeRadius * clipPosition.w, 0.0, 0.0),
             faceforward(normal, ORTHOGRAPHIC ? vec3(0.0, 0.0, -1.0) : corners[end].position, normal));
}

void main() {
  vec4 a = gl_in[0].gl_Position;
#if IS_LINE
  // An end behind the near plane has no place on the screen, so it is moved up to that plane.
  vec4 b = gl_in[1].gl_Position;
  vec2 pastNear = vec2(a.z + a.w, b.z + b.w);
  if (max(pastNear.x, pastNear.y) <= 0.0) return;
  vec4 crossing = mix(a, b, pastNear.x / (pastNear.x - pastNear.y));
  a = pastNear.x < 0.0 ? crossing : a;
  b = pastNear.y < 0.0 ? crossing : b;
  vec2 along = (b.xy / b.w - a.xy / a.w) / strokeRadius;
  along = dot(along, along) > 0.0 ? normalize(along) : vec2(1.0, 0.0);
  vec2 across = vec2(-along.y, along.x);
  emitAround(0, a, -along - across);
  emitAround(0, a, -along + across);
  emitAround(1, b, along - across);
  emitAround(1, b, along + across);
#else
  const vec2 hexagon[6] = vec2[](vec2(-1.0, 0.0), vec2(-0.5, 0.866), vec2(-0.5, -0.866), vec2(0.5, 0.866), vec2(0.5, -0.866), vec2(1.0, 0.0));
  for (int i = 0; i < 6; ++i) emitAround(0, a, hexagon[i]);
#endif
}
