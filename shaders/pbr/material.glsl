// The material at one point, with its maps applied.
#include "surface/point.glsl"

const vec3 dielectricF0 = vec3(0.04);

struct PbrMaterial {
  vec3 baseColor;
  float metallic;
  float roughness;
  float ambientOcclusion;
  vec3 emission;
};

PbrMaterial pbrMaterialAt(SurfacePoint p) {
  PbrMaterial pbr;
  pbr.baseColor = p.material.diffuse * p.vertexColor * p.texel.diffuse.rgb;
  pbr.metallic = p.material.metallic * p.texel.metallic;
  pbr.roughness = p.material.roughness * p.texel.roughness;
  pbr.ambientOcclusion = min(p.ambientOcclusion, mix(1.0, p.texel.occlusion, p.material.occlusion));
  pbr.emission = p.material.emissive * p.texel.emissive.rgb;
  return pbr;
}
