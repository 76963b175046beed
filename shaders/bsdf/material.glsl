// The material at one point, with its maps applied.
#pragma once

#include "common/math.glsl"

struct PbrMaterial {
  vec3 normal;
  vec3 baseColor;
  float metallic;
  float roughness;
  float occlusion;
  vec3 emission;
  float ior;
  vec3 dielectricF0;
  float dielectricF90;
  float clearcoat;
  float clearcoatRoughness;
  vec3 clearcoatNormal;
  vec3 sheenColor;
  float sheenRoughness;
  float transmission;
  float thickness;
  vec3 attenuationColor;
  float attenuationDistance;
  float dispersion;
  float iridescence;
  float filmIor;
  float filmThickness;
  float anisotropy;
  vec3 grain;  // The direction in which anisotropy makes the surface rougher.
  float diffuseTransmission;
  vec3 diffuseTransmissionColor;
};

// What a boundary between two media reflects head-on.
SHARED vec3 f0Between(vec3 ior, float otherIor) {
  vec3 amplitude = (ior - otherIor) / (ior + otherIor);
  return amplitude * amplitude;
}
