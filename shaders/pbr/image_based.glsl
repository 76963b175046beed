// Both lobes under the environment, by the split sum of Karis (2013).
#include "effects/environment.glsl"
#include "pbr/angles.glsl"
#include "pbr/material.glsl"

uniform samplerCube environmentMap;
uniform sampler2D reflectanceTable;

// Fdez-Aguera (2019): what one bounce loses comes back diffusely, so that a white surface loses nothing.
vec3 bounced(vec3 f0, vec3 diffuse, vec2 reflectance, vec3 radiance, vec3 irradiance) {
  vec3 once = f0 * reflectance.x + reflectance.y;
  float lost = 1.0 - reflectance.x - reflectance.y;
  vec3 meanFresnel = f0 + (1.0 - f0) / 21.0;
  vec3 again = lost * once * meanFresnel / max(1.0 - lost * meanFresnel, 1e-4);
  return once * radiance + (again + diffuse * (1.0 - once - again)) * irradiance;
}

vec3 imageBasedLight(PbrMaterial pbr, vec3 normal, vec3 toViewer) {
  const float lastLevel = 4.0;
  float nv = viewCosine(normal, toViewer);
  float tableSide = float(textureSize(reflectanceTable, 0).x);
  vec2 reflectance = textureLod(reflectanceTable, (vec2(nv, pbr.roughness) * (tableSide - 1.0) + 0.5) / tableSide, 0.0).xy;
  // A rough lobe leans from the mirror direction towards the normal.
  vec3 lobe = mix(reflect(-toViewer, normal), normal, pow(pbr.roughness + 1e-6, 4.0));
  vec3 radiance = textureLod(environmentMap, viewToEnvironment * lobe, lastLevel * pow(pbr.roughness + 1e-6, 0.75)).rgb;
  vec3 irradiance = textureLod(environmentMap, viewToEnvironment * normal, lastLevel).rgb;
  return mix(bounced(dielectricF0, pbr.baseColor, reflectance, radiance, irradiance),
             bounced(pbr.baseColor, vec3(0.0), reflectance, radiance, irradiance), pbr.metallic) * environmentIntensity;
}
