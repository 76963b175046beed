// What the lobes need to know of the normal (n), the light (l), the viewer (v) and the half vector (h).
#pragma once

#include "common/math.glsl"

struct Angles {
  vec3 toLight;
  vec3 toViewer;
  vec3 halfway;
  float nl;
  float nv;
  float vh;
  float nhSineSquared;  // This comes from the cross product: a float cannot resolve 1 - cos^2 at a sharp peak.
};

SHARED float viewCosine(vec3 normal, vec3 toViewer) { return clamp(abs(dot(normal, toViewer)), 1e-4f, 1.0f); }

SHARED Angles anglesOf(vec3 normal, vec3 toLight, vec3 toViewer) {
  Angles angles;
  angles.toLight = toLight;
  angles.toViewer = toViewer;
  angles.halfway = unit(toLight + toViewer);
  angles.nl = max(dot(normal, toLight), 0.0f);
  angles.nv = viewCosine(normal, toViewer);
  angles.vh = dot(toViewer, angles.halfway);
  vec3 off = cross(normal, angles.halfway);
  angles.nhSineSquared = dot(off, off);
  return angles;
}

// Schlick's (1994) approximation to Fresnel's equations.
SHARED float schlickWeight(float cosine) { return pow(clamp(1.0f - cosine, 1e-6f, 1.0f), 5.0f); }
SHARED vec3 schlick(vec3 f0, float f90, float cosine) { return mix(f0, vec3(f90), schlickWeight(cosine)); }
