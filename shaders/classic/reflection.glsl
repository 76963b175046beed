// The classic lighting equation of docs/lighting.md, written once for every stage that evaluates it.
#include "surface/incident_light.glsl"

// Blinn (1977) measures from the half vector, Phong (1975) from the mirrored light.
float highlightOf(vec3 normal, vec3 toLight, vec3 toViewer, float shininess) {
  float alignment =
      HIGHLIGHT == BLINN ? dot(normal, unit(toLight + toViewer)) : dot(reflect(-toLight, normal), toViewer);
  return dot(normal, toLight) > 0.0 && alignment > 0.0 ? pow(min(alignment, 1.0), shininess) : 0.0;
}

Reflection reflectionAt(SurfacePoint p) {
  vec3 toViewer = toViewerFrom(p.position);
  vec3 ambient = p.material.ambient * sceneAmbient();
  vec3 diffuse = vec3(0.0);
  vec3 specular = vec3(0.0);
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    IncidentLight light = incidentLight(i, p);
    if (HAS_AMBIENT_LIGHTS) ambient += light.falloff * light.cone * lightAt(i).ambient.rgb * p.material.ambient;
    diffuse += light.strength * max(dot(p.normal, light.direction), 0.0) * lightAt(i).diffuse.rgb;
    if (HIGHLIGHT != NO_HIGHLIGHT && i < HIGHLIGHT_COUNT) {
      specular += light.strength * highlightOf(p.normal, light.direction, toViewer, p.material.shininess) * lightAt(i).specular.rgb;
    }
  }
  vec3 body = ambient * p.ambientOcclusion + p.material.diffuse * diffuse;
  return Reflection(body * p.vertexColor, p.material.specular * specular);
}
