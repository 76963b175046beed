// The classic lighting equation of docs/lighting.md, written once for every stage that evaluates it.
#include "material.glsl"
#include "shadows.glsl"

uniform vec3 ambientColor;
uniform vec2 bands[BAND_COUNT];

struct Reflection {
  vec3 body;       // A + D
  vec3 highlight;  // S
};

// Blinn (1977) measures from the half vector, Phong (1975) from the mirrored light.
float highlightOf(vec3 normal, vec3 toLight, vec3 toViewer, float shininess) {
  float alignment =
      HIGHLIGHT == BLINN ? dot(normal, unit(toLight + toViewer)) : dot(reflect(-toLight, normal), toViewer);
  return dot(normal, toLight) > 0.0 && alignment > 0.0 ? pow(min(alignment, 1.0), shininess) : 0.0;
}

Reflection classicReflection(Spot spot, Material material, vec3 vertexColor) {
  vec3 toViewer = toViewerFrom(spot.position);
  vec3 ambient = material.inGlobalAmbient;
  vec3 diffuse = vec3(0.0);
  vec3 specular = vec3(0.0);
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    Arrival light = arrivalOf(i, spot.position);
    float strength = light.falloff * light.cone;
    if (HAS_AMBIENT_LIGHTS) ambient += strength * lightAt(i).ambient.rgb * ambientColor;
    strength *= unblocked(i, spot, light.toLight);
    diffuse += strength * max(dot(spot.normal, light.toLight), 0.0) * lightAt(i).diffuse.rgb;
    if (HIGHLIGHT != NO_HIGHLIGHT && i < HIGHLIGHT_COUNT) {
      specular += strength * highlightOf(spot.normal, light.toLight, toViewer, material.shininess) * lightAt(i).specular.rgb;
    }
  }
  vec3 body = ambient * spot.openness + material.diffuse * diffuse;
  return Reflection(body * vertexColor, material.specular * specular);
}

// The level of the first band that the first enabled light reaches above.
float toonLevel(Spot spot) {
  float value = 0.0;
  if (LIGHT_COUNT > 0) {
    Arrival light = arrivalOf(FIRST_LIGHT, spot.position);
    value = light.cone * seenBy(FIRST_LIGHT, spot, light.toLight) * max(dot(spot.normal, light.toLight), 0.0);
  }
  float level = 0.0;
  for (int i = BAND_COUNT - 1; i >= 0; --i) level = value > bands[i].x ? bands[i].y : level;
  return level;
}
