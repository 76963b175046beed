// The microfacet lobe times pi.
#include "pbr/fresnel.glsl"

float alphaOf(float roughness) { return max(roughness * roughness, 0.0009); }

// GGX's distribution times Smith's height-correlated visibility (Heitz 2014).
float microfacets(float alpha, Angles angles) {
  float alphaSquared = alpha * alpha;
  float spread = angles.nhSineSquared * (1.0 - alphaSquared) + alphaSquared;
  float masking = angles.nl * sqrt(mix(angles.nv * angles.nv, 1.0, alphaSquared)) +
                  angles.nv * sqrt(mix(angles.nl * angles.nl, 1.0, alphaSquared));
  return alphaSquared / (spread * spread) * 0.5 / max(masking, 1e-6);
}

// KHR_materials_anisotropy: along the grain, and across it.
vec2 alphasOf(PbrMaterial pbr) {
  float alpha = alphaOf(pbr.roughness);
  return vec2(mix(alpha, 1.0, pbr.anisotropy * pbr.anisotropy), alpha);
}

// Of the round lobe that covers as much.
float meanRoughness(PbrMaterial pbr) { return HAS_ANISOTROPY ? pow(alphasOf(pbr).x * alphasOf(pbr).y, 0.25) : pbr.roughness; }

float anisotropicMicrofacets(PbrMaterial pbr, Angles angles) {
  mat3 frame = mat3(pbr.grain, cross(pbr.normal, pbr.grain), pbr.normal);
  vec3 stretch = vec3(alphasOf(pbr), 1.0);
  vec3 slope = angles.halfway * frame / stretch;
  float spread = max(dot(slope, slope), 1e-6);
  float masking = angles.nl * length(angles.toViewer * frame * stretch) + angles.nv * length(angles.toLight * frame * stretch);
  return 0.5 / (stretch.x * stretch.y * spread * spread * max(masking, 1e-6));
}

vec3 specularLobe(PbrMaterial pbr, Angles angles) {
  vec3 reflectance = mix(dielectricFresnel(pbr, angles.vh), fresnel(pbr, pbr.baseColor, 1.0, angles.vh), pbr.metallic);
  return reflectance * (HAS_ANISOTROPY ? anisotropicMicrofacets(pbr, angles) : microfacets(alphaOf(pbr.roughness), angles));
}
