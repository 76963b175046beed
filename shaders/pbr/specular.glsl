// The microfacet lobe times pi.
#include "pbr/angles.glsl"
#include "pbr/material.glsl"

// GGX's distribution times Smith's height-correlated visibility (Heitz 2014).
float microfacets(float roughness, Angles angles) {
  float alphaSquared = pow(max(roughness, 0.03), 4.0);
  float spread = angles.nhSineSquared * (1.0 - alphaSquared) + alphaSquared;
  float masking = angles.nl * sqrt(mix(angles.nv * angles.nv, 1.0, alphaSquared)) +
                  angles.nv * sqrt(mix(angles.nl * angles.nl, 1.0, alphaSquared));
  return alphaSquared / (spread * spread) * 0.5 / max(masking, 1e-6);
}

vec3 specularLobe(PbrMaterial pbr, Angles angles) {
  vec3 fresnel = mix(mix(dielectricF0, pbr.baseColor, pbr.metallic), vec3(1.0), angles.schlick);
  return fresnel * microfacets(pbr.roughness, angles);
}
