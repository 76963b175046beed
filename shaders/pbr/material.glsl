// The material at a SurfacePoint. The values of a lobe that it lacks are constants.
#include "surface/point.glsl"

#define MATERIAL(name) p.material.name
#define TEXEL(name) p.texel.name
#include "bsdf/gather.glsl"

vec3 grainAt(SurfacePoint p) {
  vec2 given = LOOKUP_OF_anisotropy < 0 ? vec2(1.0, 0.0) : p.texel.anisotropy.xy * 2.0 - 1.0;
  vec2 turn = vec2(cos(radians(p.material.anisotropyRotation)), sin(radians(p.material.anisotropyRotation)));
  vec3 along = p.tangentFrame * vec3(mat2(turn, -turn.y, turn.x) * given, 0.0);
  return unit(along - p.normal * dot(p.normal, along));
}

PbrMaterial pbrMaterialAt(SurfacePoint p) {
  PbrMaterial pbr = gatherMaterial(p);
  pbr.normal = p.normal;
  if (LOOKUP_OF_clearcoatNormal >= 0) pbr.clearcoatNormal = mappedNormal(p, p.texel.clearcoatNormal, p.material.clearcoatNormal);
  if (HAS_ANISOTROPY) pbr.grain = grainAt(p);
  return pbr;
}
