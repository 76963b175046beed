#include "common/srgb.glsl"
#include "effects/shadows.glsl"
#include "surface/point.glsl"
#include "surface/varyings.glsl"

layout(location = 0) in vec4 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 tangent;
layout(location = 3) in vec2 uv;
layout(location = 4) in vec2 secondUv;
layout(location = 5) in vec4 color;
layout(location = 6) in mat4 material;

uniform mat4 meshToView;
uniform mat3 normalToView;
uniform mat4 viewToClip;
uniform float handedness;  // -1 under a mirroring transform.

out Vertex { VARYINGS } vertex;

// Passes that draw a surface again must find it at exactly the same depth.
invariant gl_Position;

void main() {
  vec4 viewPosition = meshToView * vec4(position.xyz, 1.0);
  gl_Position = viewToClip * viewPosition;
  vertex.position = viewPosition.xyz;
  vertex.normal = unit(normalToView * normal);
  vertex.tangent = vec4(unit(mat3(meshToView) * tangent.xyz), tangent.w * handedness);
  vertex.unity = position.w;  // The linker would not interpolate what it knew to be constant.
  vertex.uvs = vec4(uv, secondUv);
  vertex.material = material;
  vertex.color = HAS_COLORS ? color : vec4(1.0);
  if (HAS_COLORS && SHADES_LINEAR) vertex.color.rgb = toLinear(color.rgb);
#ifdef SHADOW_SLICES
  vertex.firstShadowView = firstShadowView = firstShadowViewFromUniforms();
#endif
#if TRACED_SLICES > 0
  vertex.innerPosition = vertex.position;
#endif
#if LIGHTS_VERTICES
  SurfacePoint p = surfacePoint(vertex.position, vertex.normal, vertex.color.rgb, material);
  addTracedLight(p, p.position);
  Reflection front = reflectionAt(p);
  turnToBack(p);
  Reflection back = reflectionAt(p);
  vertex.frontBody = front.body;
  vertex.frontHighlight = front.highlight;
  vertex.backBody = back.body;
  vertex.backHighlight = back.highlight;
#endif
}
