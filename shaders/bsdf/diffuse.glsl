// Lambert's lobe times pi, on each side, for the light that a dielectric's surface lets in. The far side is
// KHR_materials_diffuse_transmission.
#pragma once

#include "bsdf/transmission.glsl"

SHARED vec3 diffuseReflectance(PbrMaterial pbr) { return pbr.baseColor * (1.0f - pbr.transmission) * (1.0f - pbr.diffuseTransmission); }

SHARED vec3 diffuseTransmittance(PbrMaterial pbr) {
  return pbr.diffuseTransmissionColor * (1.0f - pbr.transmission) * pbr.diffuseTransmission *
         volumeTransmittance(pbr, 1.0f, pbr.normal);
}
