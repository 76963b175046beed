// Inks a triangle's edges as part of its surface, so that what hides the one hides the other (Baerentzen et al. 2006).
#include "film/film.glsl"
#include "surface/point.glsl"

#if IS_WIRED
uniform vec3 wireColor;
uniform float wireWidth;

FilmSample wired(FilmSample surface, SurfacePoint p) {
  vec3 byX = p.barycentrics[1];
  vec3 byY = p.barycentrics[2];
  vec3 heights = inversesqrt(max(byX * byX + byY * byY, 1e-20));
  float share = clamp(wireWidth / 2.0 + 0.5 - smallest(p.barycentrics[0] * heights), 0.0, 1.0);
  // Triangles that are hardly wider than the lines would be all ink, and show no shape.
  share *= clamp(largest(heights) / (6.0 * wireWidth), 0.3, 1.0);
  FilmSample ink = fromColor(wireColor);
  return FilmSample(mix(surface.color, ink.color, share), mix(surface.alpha, 1.0, share), mix(surface.untoned, ink.untoned, share));
}
#else
FilmSample wired(FilmSample surface, SurfacePoint p) { return surface; }
#endif
