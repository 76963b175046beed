// KHR_materials_iridescence: the reflectance of a thin film over a base, after Belcour and Barla (2017).
#pragma once

#include "bsdf/angles.glsl"
#include "bsdf/material.glsl"

// One Gaussian of the paper's fit to the Fourier transform of the CIE's colour matching functions.
SHARED float matchingTerm(float height, float centre, float variance, float path, float shift) {
  const float twoPi = 6.2831853f;
  float phase = twoPi * path * 1e-9f;
  return height / 1.0685e-7f * sqrt(twoPi * variance) * cos(centre * phase + shift) * exp(-variance * phase * phase);
}

// The colour that waves make when they meet with this difference of path, in nanometres, and of phase.
SHARED vec3 interference(float path, vec3 shift) {
  const mat3 xyzToRgbByRows = mat3(3.2404542f, -1.5371385f, -0.4985314f, -0.9692660f, 1.8760108f, 0.0415560f, 0.0556434f, -0.2040259f, 1.0572252f);
  float x = matchingTerm(5.4856e-13f, 1.6810e6f, 4.3278e9f, path, shift.x) + matchingTerm(9.7470e-14f, 2.2399e6f, 4.5282e9f, path, shift.x);
  float y = matchingTerm(4.4201e-13f, 1.7953e6f, 9.3046e9f, path, shift.y);
  float z = matchingTerm(5.2481e-13f, 2.2084e6f, 6.6121e9f, path, shift.z);
  return vec3(x, y, z) * xyzToRgbByRows;
}

SHARED vec3 thinFilmFresnel(PbrMaterial pbr, vec3 baseF0, float cosine) {
  const float halfTurn = 3.14159265f;
  float cosineInFilm = sqrt(max(1.0f - (1.0f - cosine * cosine) / (pbr.filmIor * pbr.filmIor), 0.0f));
  vec3 amplitude = sqrt(clamp(baseF0, 0.0f, 0.9999f));
  vec3 baseIor = (1.0f + amplitude) / (1.0f - amplitude);
  vec3 atTop = schlick(f0Between(vec3(pbr.filmIor), 1.0f), 1.0f, cosine);
  vec3 atBase = schlick(f0Between(baseIor, pbr.filmIor), 1.0f, cosineInFilm);
  // A wave is turned over when it is reflected by a denser medium.
  vec3 shift = halfTurn * (1.0f + vec3(lessThan(baseIor, vec3(pbr.filmIor))));
  float path = 2.0f * pbr.filmIor * pbr.filmThickness * cosineInFilm;

  // Airy's sum: its mean, and the first two orders of interference.
  vec3 roundTrip = clamp(atTop * atBase, 1e-5f, 0.9999f);
  vec3 fromInside = (1.0f - atTop) * (1.0f - atTop) * atBase / (1.0f - roundTrip);
  vec3 orders = sqrt(roundTrip) * interference(path, shift) + roundTrip * interference(2.0f * path, 2.0f * shift);
  return clamp(atTop + fromInside + 2.0f * (fromInside - (1.0f - atTop)) * orders, 0.0f, 1.0f);
}
