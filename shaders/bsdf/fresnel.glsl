// The share of light that the surface of a dielectric or of a metal reflects.
#pragma once

#include "bsdf/iridescence.glsl"

SHARED vec3 fresnel(PbrMaterial pbr, vec3 f0, float f90, float cosine) {
  vec3 bare = schlick(f0, f90, cosine);
  return HAS_IRIDESCENCE ? mix(bare, thinFilmFresnel(pbr, f0, cosine), pbr.iridescence) : bare;
}

SHARED vec3 dielectricFresnel(PbrMaterial pbr, float cosine) { return fresnel(pbr, pbr.dielectricF0, pbr.dielectricF90, cosine); }

// What gets past the surface, to be scattered or transmitted. It is grey, or a tinted reflection would leave
// the opposite tint.
SHARED float enteringShare(PbrMaterial pbr, float cosine) { return (1.0f - pbr.metallic) * (1.0f - largest(dielectricFresnel(pbr, cosine))); }
