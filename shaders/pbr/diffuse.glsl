// Lambert's lobe times pi, for the light that a dielectric's surface lets in.
#include "pbr/angles.glsl"
#include "pbr/material.glsl"

vec3 diffuseLobe(PbrMaterial pbr, Angles angles) {
  return pbr.baseColor * (1.0 - pbr.metallic) * (1.0 - dielectricF0) * (1.0 - angles.schlick);
}
