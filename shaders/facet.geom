// Gives a triangle its own normal, for flat shading, and for constant shading its light at the centroid.
#include "classic.glsl"
#include "varyings.glsl"

layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;

uniform float handedness;

in Vertex { VARYINGS } corners[];
out Vertex { VARYINGS } vertex;

void main() {
  firstShadowView = corners[0].firstShadowView;
  vec3 a = corners[0].position;
  vec3 b = corners[1].position;
  vec3 c = corners[2].position;
  vec3 normal = unit(cross(unit(b - a), unit(c - a))) * handedness;
  vec3 middle = (a + b + c) / 3.0;
  vec3 color = (corners[0].color.rgb + corners[1].color.rgb + corners[2].color.rgb) / 3.0;
  for (int i = 0; i < 3; ++i) {
    gl_Position = gl_in[i].gl_Position;
    COPY_ATTRIBUTES(vertex, corners[i]);
    vertex.normal = normal;
    if (SHADING == CONSTANT) LIGHT_BOTH_SIDES(vertex, corners[0].material, middle, normal, color)
    EmitVertex();
  }
}
