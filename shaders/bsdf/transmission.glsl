// KHR_materials_transmission.
#pragma once

#include "bsdf/specular.glsl"

// The share that a volume lets through to a direction. Whoever includes this defines it.
vec3 volumeTransmittance(PbrMaterial pbr, float ior, vec3 direction);

// A medium that bends light less also blurs it less.
SHARED float transmittedAlpha(float roughness, float ior) { return roughness * roughness * clamp(ior * 2.0f - 2.0f, 0.0f, 1.0f); }

SHARED vec3 specularTransmittance(PbrMaterial pbr, vec3 toViewer) {
  return pbr.baseColor * pbr.transmission * volumeTransmittance(pbr, pbr.ior, toViewer);
}

// The microfacet lobe times pi, for the angles of a light that has been mirrored to the viewer's side.
SHARED vec3 transmissionLobe(PbrMaterial pbr, Angles mirrored) {
  float alpha = max(transmittedAlpha(pbr.roughness, pbr.ior), alphaOf(0.0f));
  return specularTransmittance(pbr, mirrored.toViewer) * microfacets(alpha, mirrored);
}
