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
  vec3 halfway = unit(toLight + toViewer);
  vec3 off = cross(normal, halfway);
  return Angles(toLight, toViewer, halfway, max(dot(normal, toLight), 0.0f), viewCosine(normal, toViewer),
                dot(toViewer, halfway), dot(off, off));
}

// Schlick's (1994) approximation to Fresnel's equations.
SHARED float schlickWeight(float cosine) { return pow(clamp(1.0f - cosine, 1e-6f, 1.0f), 5.0f); }
SHARED vec3 schlick(vec3 f0, float f90, float cosine) { return mix(f0, vec3(f90), schlickWeight(cosine)); }
