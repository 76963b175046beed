// The light that pbr gives, with what shows through glass.
#include "effects/refraction.glsl"
#include "effects/wireframe.glsl"

void writeOutputs(SurfacePoint p, float alpha) {
  FilmSample own = fromLight(shade(p));
  PbrMaterial pbr = pbrMaterialAt(p);
  if (HAS_TRANSMISSION) own = overBackdrop(own, transmittance(pbr, toViewerFrom(p.position)), pbr, p.position);
  expose(wired(own, p), alpha);
}
