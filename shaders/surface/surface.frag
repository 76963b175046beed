// Makes a SurfacePoint of thisFragment(), from rasterized.glsl or packed.glsl, and hands it to writeOutputs() of a file
// in outputs/.
#include "surface/coverage.glsl"
#include "surface/fragment.glsl"
#include "surface/maps.glsl"

SurfacePoint pointOf(Fragment f) {
  SurfacePoint p = surfacePoint(f.position, unit(f.normal) * f.side, f.color.rgb, f.material);
  addTracedLight(p, f.innerPosition);
  p.uvs = f.uvs;
  p.uvsByX = f.uvsByX;
  p.uvsByY = f.uvsByY;
  p.positionByX = f.positionByX;
  p.positionByY = f.positionByY;
  p.barycentrics = f.barycentrics;
  p.interpolated = f.interpolated;
  p.objectNumber = f.objectNumber;
  p.texel = texelsAt(p);
  p.tangentFrame = tangentFrameAt(p, f.tangent, f.side);
  if (LOOKUP_OF_normal >= 0) p.normal = mappedNormal(p, p.texel.normal, p.material.normal);
  return p;
}

void main() {
  Fragment f = thisFragment();
  SurfacePoint p = pointOf(f);
  float alpha = p.material.opacity * f.color.a * p.texel.diffuse.a * p.texel.opacity;
  alpha = coverageOf(alpha, p.material.alphaCutoff);
  writeOutputs(p, alpha);
  if (COVERAGE != WHOLE && !IS_PACKED && alpha <= 0.0) discard;
}
