// Lambert's lobe times pi, on each side, for the light that a dielectric's surface lets in. The far side is
// KHR_materials_diffuse_transmission.
#include "pbr/transmission.glsl"

vec3 diffuseReflectance(PbrMaterial pbr) { return pbr.baseColor * (1.0 - pbr.transmission) * (1.0 - pbr.diffuseTransmission); }

vec3 diffuseTransmittance(PbrMaterial pbr) {
  return pbr.diffuseTransmissionColor * (1.0 - pbr.transmission) * pbr.diffuseTransmission *
         attenuation(pbr, pathInside(pbr, 1.0, pbr.normal));
}
