// KHR_materials_clearcoat: a layer with an index of 1.5, and its own roughness and normal.
#include "pbr/specular.glsl"

const float clearcoatF0 = 0.04;

// The share that it reflects, and so takes from all that is below.
float clearcoatShare(PbrMaterial pbr, vec3 toViewer) {
  return pbr.clearcoat * schlick(vec3(clearcoatF0), 1.0, viewCosine(pbr.clearcoatNormal, toViewer)).x;
}

// Times pi and the light's cosine.
float clearcoatLobe(PbrMaterial pbr, vec3 toLight, vec3 toViewer) {
  Angles angles = anglesOf(pbr.clearcoatNormal, toLight, toViewer);
  return microfacets(alphaOf(pbr.clearcoatRoughness), angles) * angles.nl;
}
