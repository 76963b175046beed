// The metallic-roughness model of glTF 2.0, appendix B, in linear light.
#include "pbr/diffuse.glsl"
#include "pbr/image_based.glsl"
#include "pbr/specular.glsl"
#include "surface/incident_light.glsl"

vec3 shade(SurfacePoint p) {
  PbrMaterial pbr = pbrMaterialAt(p);
  vec3 toViewer = toViewerFrom(p.position);
  vec3 sum = vec3(0.0);
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    IncidentLight light = incidentLight(i, p);
    Angles angles = anglesOf(p.normal, light.direction, toViewer);
    vec3 reflected = vec3(0.0);
    if (SHOWS_DIFFUSE) reflected += lightAt(i).diffuse.rgb * diffuseLobe(pbr, angles);
    if (SHOWS_SPECULAR && i < HIGHLIGHT_COUNT) reflected += lightAt(i).specular.rgb * specularLobe(pbr, angles);
    sum += reflected * angles.nl * light.strength;
  }
  if (SHOWS_AMBIENT) sum += imageBasedLight(pbr, p.normal, toViewer) * pbr.ambientOcclusion;
  return sum + pbr.emission;
}
