// The metallic-roughness model of glTF 2.0, appendix B, with its extensions, in linear light.
#include "bsdf/layers.glsl"
#include "effects/dark_sheen.glsl"
#include "pbr/image_based.glsl"
#include "surface/incident_light.glsl"

vec3 shade(SurfacePoint p) {
  PbrMaterial pbr = pbrMaterialAt(p);
  vec3 toViewer = toViewerFrom(p.position);
  vec3 sum = pbr.emission * (1.0 - clearcoatShare(pbr, toViewer));
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    IncidentLight light = incidentLight(i, p);
    vec3 diffuse = SHOWS_DIFFUSE ? lightAt(i).diffuse.rgb : vec3(0.0);
    vec3 specular = SHOWS_SPECULAR && i < HIGHLIGHT_COUNT ? lightAt(i).specular.rgb : vec3(0.0);
    sum += punctualLight(pbr, light.direction, toViewer, diffuse, specular) * light.strength;
  }
  return withDarkSheen(SHOWS_AMBIENT ? sum + imageBasedLight(p, pbr, toViewer) : sum, p);
}
