// What the geometry shaders have in common. It comes after their layouts.
#include "surface/varyings.glsl"

in Vertex { VARYINGS } corners[];
out Vertex { VARYINGS } vertex;

void emitCorner(int i, vec4 clipPosition, vec3 normal) {
  gl_Position = clipPosition;
  vertex.position = corners[i].position;
  vertex.uvs = corners[i].uvs;
  vertex.normal = normal;
  vertex.tangent = corners[i].tangent;
  vertex.unity = corners[i].unity;
  vertex.material = corners[i].material;
  vertex.color = corners[i].color;
#ifdef SHADOW_SLICES
  vertex.firstShadowView = corners[i].firstShadowView;
#endif
#if TRACED_SLICES > 0
  vertex.innerPosition = corners[i].position;
#endif
#if LIGHTS_VERTICES
  vertex.frontBody = corners[i].frontBody;
  vertex.frontHighlight = corners[i].frontHighlight;
  vertex.backBody = corners[i].backBody;
  vertex.backHighlight = corners[i].backHighlight;
#endif
  EmitVertex();
}
