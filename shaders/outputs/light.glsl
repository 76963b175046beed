// The light that pbr gives, with what shows through glass.
#include "effects/refraction.glsl"
#include "film/film.glsl"

void writeOutputs(SurfacePoint p, float alpha) {
  FilmSample own = fromLight(shade(p));
  PbrMaterial pbr = pbrMaterialAt(p);
  expose(HAS_TRANSMISSION ? overBackdrop(own, transmittance(pbr, toViewerFrom(p.position)), pbr, p.position) : own, alpha);
}
