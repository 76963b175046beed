// The microfacet lobe times pi.
#pragma once

#include "bsdf/fresnel.glsl"

SHARED float alphaOf(float roughness) { return max(roughness * roughness, 0.0009f); }

// Smith's height-correlated visibility (Heitz 2014) is a half over this.
SHARED float smithMasking(float alphaSquared, float nl, float nv) {
  return nl * sqrt(mix(nv * nv, 1.0f, alphaSquared)) + nv * sqrt(mix(nl * nl, 1.0f, alphaSquared));
}

// GGX's distribution times Smith's visibility.
SHARED float microfacets(float alpha, Angles angles) {
  float alphaSquared = alpha * alpha;
  float spread = angles.nhSineSquared * (1.0f - alphaSquared) + alphaSquared;
  return alphaSquared / (spread * spread) * 0.5f / max(smithMasking(alphaSquared, angles.nl, angles.nv), 1e-6f);
}

// KHR_materials_anisotropy has one alpha along the grain, and one across it.
SHARED vec2 alphasOf(PbrMaterial pbr) {
  float alpha = alphaOf(pbr.roughness);
  return vec2(mix(alpha, 1.0f, pbr.anisotropy * pbr.anisotropy), alpha);
}

// The roughness of the round lobe that covers as much.
SHARED float meanRoughness(PbrMaterial pbr) { return HAS_ANISOTROPY ? pow(alphasOf(pbr).x * alphasOf(pbr).y, 0.25f) : pbr.roughness; }

SHARED float anisotropicMicrofacets(PbrMaterial pbr, Angles angles) {
  mat3 frame = mat3(pbr.grain, cross(pbr.normal, pbr.grain), pbr.normal);
  vec3 stretch = vec3(alphasOf(pbr), 1.0f);
  vec3 slope = angles.halfway * frame / stretch;
  float spread = max(dot(slope, slope), 1e-6f);
  float masking = angles.nl * length(angles.toViewer * frame * stretch) + angles.nv * length(angles.toLight * frame * stretch);
  return 0.5f / (stretch.x * stretch.y * spread * spread * max(masking, 1e-6f));
}

SHARED vec3 specularLobe(PbrMaterial pbr, Angles angles) {
  vec3 reflectance = mix(dielectricFresnel(pbr, angles.vh), fresnel(pbr, pbr.baseColor, 1.0f, angles.vh), pbr.metallic);
  return reflectance * (HAS_ANISOTROPY ? anisotropicMicrofacets(pbr, angles) : microfacets(alphaOf(pbr.roughness), angles));
}
