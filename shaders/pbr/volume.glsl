// KHR_materials_volume, from the material's thickness.
#include "bsdf/transmission.glsl"

uniform mat3 viewToMesh;
uniform float worldUnitsPerViewUnit;

// The vector from the surface to where the light went in. The thickness is in the mesh's units.
vec3 pathInside(PbrMaterial pbr, float ior, vec3 toViewer) {
  if (!HAS_VOLUME) return vec3(0.0);
  vec3 direction = refract(-toViewer, faceforward(pbr.normal, -toViewer, pbr.normal), 1.0 / max(ior, 1.0));
  return direction * pbr.thickness / max(length(viewToMesh * direction), 1e-18);
}

// The volume absorbs light by Beer's law.
vec3 volumeTransmittance(PbrMaterial pbr, float ior, vec3 direction) {
  if (!HAS_VOLUME) return vec3(1.0);
  float distances = length(pathInside(pbr, ior, direction)) * worldUnitsPerViewUnit / max(pbr.attenuationDistance, 1e-30);
  return exp2(log2(clamp(pbr.attenuationColor, 1e-30, 1.0)) * min(distances, 1e30));
}
