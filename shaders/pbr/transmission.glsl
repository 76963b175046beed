// KHR_materials_transmission and KHR_materials_volume.
#include "pbr/specular.glsl"

uniform mat3 viewToMesh;
uniform float worldUnitsPerViewUnit;

// A medium that bends light less also blurs it less.
float transmittedAlpha(float roughness, float ior) { return roughness * roughness * clamp(ior * 2.0 - 2.0, 0.0, 1.0); }

// From the surface to where the light went in. The thickness is in the mesh's units.
vec3 pathInside(PbrMaterial pbr, float ior, vec3 toViewer) {
  if (!HAS_VOLUME) return vec3(0.0);
  vec3 direction = refract(-toViewer, faceforward(pbr.normal, -toViewer, pbr.normal), 1.0 / max(ior, 1.0));
  return direction * pbr.thickness / max(length(viewToMesh * direction), 1e-18);
}

// Beer's law.
vec3 attenuation(PbrMaterial pbr, vec3 path) {
  if (!HAS_VOLUME) return vec3(1.0);
  float distances = length(path) * worldUnitsPerViewUnit / max(pbr.attenuationDistance, 1e-30);
  return exp2(log2(clamp(pbr.attenuationColor, 1e-30, 1.0)) * min(distances, 1e30));
}

vec3 specularTransmittance(PbrMaterial pbr, vec3 toViewer) {
  return pbr.baseColor * pbr.transmission * attenuation(pbr, pathInside(pbr, pbr.ior, toViewer));
}

// The microfacet lobe times pi, for the angles of a light that has been mirrored to the viewer's side.
vec3 transmissionLobe(PbrMaterial pbr, Angles mirrored) {
  float alpha = max(transmittedAlpha(pbr.roughness, pbr.ior), alphaOf(0.0));
  return specularTransmittance(pbr, mirrored.toViewer) * microfacets(alpha, mirrored);
}
