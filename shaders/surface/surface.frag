// Gathers a SurfacePoint from the varyings, and hands it to writeOutputs() of a file in outputs/.
#include "effects/shadows.glsl"
#include "surface/coverage.glsl"
#include "surface/maps.glsl"
#include "surface/varyings.glsl"

uniform float objectNumber;

in Vertex { VARYINGS } vertex;

SurfacePoint pointHere() {
  float side = IS_STROKE || gl_FrontFacing ? 1.0 : -1.0;
  SurfacePoint p = surfacePoint(vertex.position, unit(vertex.normal) * side, vertex.color.rgb, vertex.material);
#if TRACED_LAYERS > 0
  addTracedLight(p, vertex.innerPosition);
#endif
  p.uvs = vertex.uvs;
  p.uvsByX = dFdx(vertex.uvs);
  p.uvsByY = dFdy(vertex.uvs);
  p.positionByX = dFdx(vertex.position);
  p.positionByY = dFdy(vertex.position);
  p.objectNumber = objectNumber;
#if LIGHTS_VERTICES || LIGHTS_FACES
  p.interpolated.body = gl_FrontFacing ? vertex.frontBody : vertex.backBody;
  p.interpolated.highlight = gl_FrontFacing ? vertex.frontHighlight : vertex.backHighlight;
#endif
  p.texel = texelsAt(p);
  p.tangentFrame = tangentFrameAt(p, vertex.tangent, side);
  if (LOOKUP_OF_normal >= 0) p.normal = mappedNormal(p, p.texel.normal, p.material.normal);
  return p;
}

void main() {
#ifdef SHADOW_LAYERS
  firstShadowView = vertex.firstShadowView;
#endif
  SurfacePoint p = pointHere();
  float alpha = p.material.opacity * vertex.color.a * p.texel.diffuse.a * p.texel.opacity;
  alpha = coverageOf(alpha, p.material.alphaCutoff);
  writeOutputs(p, alpha);
  if (COVERAGE != WHOLE && alpha <= 0.0) discard;
}
