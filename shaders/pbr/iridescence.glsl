// KHR_materials_iridescence: the reflectance of a thin film over a base, after Belcour and Barla (2017).
#include "pbr/angles.glsl"
#include "pbr/material.glsl"

// One Gaussian of the paper's fit to the Fourier transform of the CIE's colour matching functions.
float matchingTerm(float height, float centre, float variance, float path, float shift) {
  const float twoPi = 6.2831853;
  float phase = twoPi * path * 1e-9;
  return height / 1.0685e-7 * sqrt(twoPi * variance) * cos(centre * phase + shift) * exp(-variance * phase * phase);
}

// The colour that waves make when they meet with this difference of path, in nanometres, and of phase.
vec3 interference(float path, vec3 shift) {
  const mat3 xyzToRgbByRows = mat3(3.2404542, -1.5371385, -0.4985314, -0.9692660, 1.8760108, 0.0415560, 0.0556434, -0.2040259, 1.0572252);
  float x = matchingTerm(5.4856e-13, 1.6810e6, 4.3278e9, path, shift.x) + matchingTerm(9.7470e-14, 2.2399e6, 4.5282e9, path, shift.x);
  float y = matchingTerm(4.4201e-13, 1.7953e6, 9.3046e9, path, shift.y);
  float z = matchingTerm(5.2481e-13, 2.2084e6, 6.6121e9, path, shift.z);
  return vec3(x, y, z) * xyzToRgbByRows;
}

vec3 thinFilmFresnel(PbrMaterial pbr, vec3 baseF0, float cosine) {
  const float pi = 3.14159265;
  float cosineInFilm = sqrt(max(1.0 - (1.0 - cosine * cosine) / (pbr.filmIor * pbr.filmIor), 0.0));
  vec3 amplitude = sqrt(clamp(baseF0, 0.0, 0.9999));
  vec3 baseIor = (1.0 + amplitude) / (1.0 - amplitude);
  vec3 atTop = schlick(f0Between(vec3(pbr.filmIor), 1.0), 1.0, cosine);
  vec3 atBase = schlick(f0Between(baseIor, pbr.filmIor), 1.0, cosineInFilm);
  // A wave is turned over when it is reflected by a denser medium.
  vec3 shift = pi * (1.0 + vec3(lessThan(baseIor, vec3(pbr.filmIor))));
  float path = 2.0 * pbr.filmIor * pbr.filmThickness * cosineInFilm;

  // Airy's sum: its mean, and the first two orders of interference.
  vec3 roundTrip = clamp(atTop * atBase, 1e-5, 0.9999);
  vec3 fromInside = (1.0 - atTop) * (1.0 - atTop) * atBase / (1.0 - roundTrip);
  vec3 orders = sqrt(roundTrip) * interference(path, shift) + roundTrip * interference(2.0 * path, 2.0 * shift);
  return clamp(atTop + fromInside + 2.0 * (fromInside - (1.0 - atTop)) * orders, 0.0, 1.0);
}
