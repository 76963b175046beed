// KHR_materials_clearcoat: a coat with an index of 1.5, and its own roughness and normal.
#pragma once

#include "bsdf/specular.glsl"

const float clearcoatF0 = 0.04f;

// The share that the coat reflects, and so takes from all that is below.
SHARED float clearcoatShare(PbrMaterial pbr, vec3 toViewer) {
  return pbr.clearcoat * schlick(vec3(clearcoatF0), 1.0f, viewCosine(pbr.clearcoatNormal, toViewer)).x;
}

// The lobe times pi and the light's cosine.
SHARED float clearcoatLobe(PbrMaterial pbr, vec3 toLight, vec3 toViewer) {
  Angles angles = anglesOf(pbr.clearcoatNormal, toLight, toViewer);
  return microfacets(alphaOf(pbr.clearcoatRoughness), angles) * angles.nl;
}
