// The material at one point, with its maps applied. The values of a lobe that it lacks are constants.
#include "surface/point.glsl"

struct PbrMaterial {
  vec3 normal;
  vec3 baseColor;
  float metallic;
  float roughness;
  float occlusion;
  vec3 emission;
  float ior;
  vec3 dielectricF0;
  float dielectricF90;
  float clearcoat;
  float clearcoatRoughness;
  vec3 clearcoatNormal;
  vec3 sheenColor;
  float sheenRoughness;
  float transmission;
  float thickness;
  vec3 attenuationColor;
  float attenuationDistance;
  float dispersion;
  float iridescence;
  float filmIor;
  float filmThickness;
  float anisotropy;
  vec3 grain;  // The direction in which anisotropy makes the surface rougher.
  float diffuseTransmission;
  vec3 diffuseTransmissionColor;
};

// Of a boundary between two media, seen head-on.
vec3 f0Between(vec3 ior, float otherIor) {
  vec3 amplitude = (ior - otherIor) / (ior + otherIor);
  return amplitude * amplitude;
}

vec3 grainAt(SurfacePoint p) {
  vec2 given = LOOKUP_OF_anisotropy < 0 ? vec2(1.0, 0.0) : p.texel.anisotropy.xy * 2.0 - 1.0;
  vec2 turn = vec2(cos(radians(p.material.anisotropyRotation)), sin(radians(p.material.anisotropyRotation)));
  vec3 along = p.tangentFrame * vec3(mat2(turn, -turn.y, turn.x) * given, 0.0);
  return unit(along - p.normal * dot(p.normal, along));
}

PbrMaterial pbrMaterialAt(SurfacePoint p) {
  PbrMaterial pbr;
  pbr.normal = p.normal;
  pbr.baseColor = p.material.diffuse * p.vertexColor * p.texel.diffuse.rgb;
  pbr.metallic = p.material.metallic * p.texel.metallic;
  pbr.roughness = p.material.roughness * p.texel.roughness;
  pbr.occlusion = mix(1.0, p.texel.occlusion, p.material.occlusion);
  pbr.emission = p.material.emissive * p.texel.emissive.rgb;

  // An index of 0 stands for an endless one.
  pbr.ior = p.material.ior == 0.0 ? 1e4 : max(p.material.ior, 1e-3);
  pbr.dielectricF90 = p.material.specularFactor * p.texel.specularFactor;
  vec3 tint = p.material.specularColor * p.texel.specularColor.rgb;
  pbr.dielectricF0 = clamp(f0Between(vec3(pbr.ior), 1.0) * tint, 0.0, 1.0) * pbr.dielectricF90;

  pbr.clearcoat = p.material.clearcoat * p.texel.clearcoat;
  pbr.clearcoatRoughness = p.material.clearcoatRoughness * p.texel.clearcoatRoughness;
  pbr.clearcoatNormal = LOOKUP_OF_clearcoatNormal < 0 ? p.smoothNormal : mappedNormal(p, p.texel.clearcoatNormal, p.material.clearcoatNormal);

  pbr.sheenColor = clamp(p.material.sheenColor * p.texel.sheenColor.rgb, 0.0, 1.0);
  pbr.sheenRoughness = p.material.sheenRoughness * p.texel.sheenRoughness;

  pbr.transmission = p.material.transmission * p.texel.transmission;
  pbr.thickness = p.material.thickness * p.texel.thickness;
  pbr.attenuationColor = p.material.attenuationColor;
  pbr.attenuationDistance = p.material.attenuationDistance;
  pbr.dispersion = p.material.dispersion;

  pbr.filmIor = p.material.iridescenceIor;
  pbr.filmThickness = mix(p.material.iridescenceThicknessMin, p.material.iridescenceThickness, p.texel.iridescenceThickness);
  pbr.iridescence = pbr.filmThickness > 0.0 ? p.material.iridescence * p.texel.iridescence : 0.0;

  pbr.grain = HAS_ANISOTROPY ? grainAt(p) : vec3(0.0);
  pbr.anisotropy = p.material.anisotropy * p.texel.anisotropy.z;

  pbr.diffuseTransmission = p.material.diffuseTransmission * p.texel.diffuseTransmission;
  pbr.diffuseTransmissionColor = p.material.diffuseTransmissionColor * p.texel.diffuseTransmissionColor.rgb;
  return pbr;
}
