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
  Reflection front = Reflection(vec3(0.0), vec3(0.0));
  Reflection back = front;
  if (SHADING == CONSTANT) {
    float open = opennessAt(middle);
    front = classicReflection(Spot(middle, normal, normal, open), materialIn(corners[0].material), color);
    back = classicReflection(Spot(middle, -normal, -normal, open), materialIn(corners[0].material), color);
  }
  // The light is worked out before the loop: Mesa 25.0's llvmpipe miscompiles a loop that both reads a texture
  // and emits a vertex.
  for (int i = 0; i < 3; ++i) {
    gl_Position = gl_in[i].gl_Position;
    COPY_ATTRIBUTES(vertex, corners[i]);
    vertex.normal = normal;
    vertex.frontBody = front.body;
    vertex.frontHighlight = front.highlight;
    vertex.backBody = back.body;
    vertex.backHighlight = back.highlight;
    EmitVertex();
  }
}
