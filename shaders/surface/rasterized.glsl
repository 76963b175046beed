// A Fragment from the driver's rasteriser.
#include "effects/shadows.glsl"
#include "surface/fragment.glsl"
#include "surface/varyings.glsl"

uniform float objectNumber;

in Vertex { VARYINGS } vertex;
#if IS_WIRED
in vec3 barycentrics;
#endif

Fragment thisFragment() {
#ifdef SHADOW_SLICES
  firstShadowView = vertex.firstShadowView;
#endif
  Fragment f;
  f.position = vertex.position;
  f.positionByX = dFdx(vertex.position);
  f.positionByY = dFdy(vertex.position);
#if TRACED_SLICES > 0
  f.innerPosition = vertex.innerPosition / vertex.unity;
#endif
  f.normal = vertex.normal / vertex.unity;
  f.tangent = vertex.tangent / vertex.unity;
  f.color = HAS_COLORS ? vertex.color / vertex.unity : vec4(1.0);
  f.uvs = vertex.uvs;
  f.uvsByX = dFdx(vertex.uvs);
  f.uvsByY = dFdy(vertex.uvs);
#if IS_WIRED
  f.barycentrics = mat3(barycentrics, dFdx(barycentrics), dFdy(barycentrics));
#endif
#if LIGHTS_VERTICES || LIGHTS_FACES
  f.interpolated.body = (gl_FrontFacing ? vertex.frontBody : vertex.backBody) / vertex.unity;
  f.interpolated.highlight = (gl_FrontFacing ? vertex.frontHighlight : vertex.backHighlight) / vertex.unity;
#endif
  f.material = vertex.material;
  f.side = IS_STROKE || gl_FrontFacing ? 1.0 : -1.0;
  f.objectNumber = objectNumber;
  return f;
}
