// What the lobes need to know of the normal (n), the light (l), the viewer (v) and the half vector (h).
#include "common/math.glsl"

struct Angles {
  float nl;
  float nv;
  float nhSineSquared;  // From the cross product, since a float cannot resolve 1 - cos^2 at a sharp peak.
  float schlick;        // (1 - v.h)^5, after Schlick (1994).
};

float viewCosine(vec3 normal, vec3 toViewer) { return clamp(abs(dot(normal, toViewer)), 1e-4, 1.0); }

Angles anglesOf(vec3 normal, vec3 toLight, vec3 toViewer) {
  vec3 halfway = unit(toLight + toViewer);
  vec3 off = cross(normal, halfway);
  return Angles(max(dot(normal, toLight), 0.0), viewCosine(normal, toViewer), dot(off, off),
                pow(clamp(1.0 - dot(toViewer, halfway), 1e-6, 1.0), 5.0));
}
