// The metallic-roughness model of glTF 2.0, appendix B, in linear light.
#include "environment.glsl"
#include "shadows.glsl"

uniform samplerCube environmentMap;
uniform sampler2D reflectanceTable;

const vec3 dielectricF0 = vec3(0.04);

struct Finish {
  vec3 base;
  float metallic;
  float roughness;
};

// GGX's distribution times Smith's height-correlated visibility (Heitz 2014), times pi.
float microfacets(float alphaSquared, float nl, float nv, vec3 normal, vec3 halfway) {
  // 1 - cos^2 from the cross product, since a float cannot resolve it near the peak of a sharp lobe.
  vec3 off = cross(normal, halfway);
  float spread = dot(off, off) * (1.0 - alphaSquared) + alphaSquared;
  float masking = nl * sqrt(mix(nv * nv, 1.0, alphaSquared)) + nv * sqrt(mix(nl * nl, 1.0, alphaSquared));
  return alphaSquared / (spread * spread) * 0.5 / max(masking, 1e-6);
}

vec3 punctualLight(Spot spot, Finish finish, vec3 toViewer, float nv) {
  float alphaSquared = pow(max(finish.roughness, 0.03), 4.0);
  vec3 sum = vec3(0.0);
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    Arrival light = arrivalOf(i, spot.position);
    float nl = max(dot(spot.normal, light.toLight), 0.0);
    vec3 halfway = unit(light.toLight + toViewer);
    float grazing = pow(clamp(1.0 - dot(toViewer, halfway), 1e-6, 1.0), 5.0);  // Schlick (1994).
    vec3 reflected = vec3(0.0);
    if (SHOWS_DIFFUSE) {
      reflected = lightAt(i).diffuse.rgb * finish.base * (1.0 - finish.metallic) * (1.0 - dielectricF0) * (1.0 - grazing);
    }
    if (SHOWS_SPECULAR && i < HIGHLIGHT_COUNT) {
      vec3 fresnel = mix(mix(dielectricF0, finish.base, finish.metallic), vec3(1.0), grazing);
      reflected += lightAt(i).specular.rgb * fresnel * microfacets(alphaSquared, nl, nv, spot.normal, halfway);
    }
    sum += reflected * nl * light.falloff * light.cone * unblocked(i, spot, light.toLight);
  }
  return sum;
}

// Fdez-Aguera (2019): what one bounce loses comes back diffusely, so that a white surface loses nothing.
vec3 bounced(vec3 f0, vec3 diffuse, vec2 reflectance, vec3 radiance, vec3 irradiance) {
  vec3 once = f0 * reflectance.x + reflectance.y;
  float lost = 1.0 - reflectance.x - reflectance.y;
  vec3 meanFresnel = f0 + (1.0 - f0) / 21.0;
  vec3 again = lost * once * meanFresnel / max(1.0 - lost * meanFresnel, 1e-4);
  return once * radiance + (again + diffuse * (1.0 - once - again)) * irradiance;
}

vec3 environmentLight(Spot spot, Finish finish, vec3 toViewer, float nv) {
  const float lastLevel = 4.0;
  float tableSide = float(textureSize(reflectanceTable, 0).x);
  vec2 reflectance = textureLod(reflectanceTable, (vec2(nv, finish.roughness) * (tableSide - 1.0) + 0.5) / tableSide, 0.0).xy;
  // A rough lobe leans from the mirror direction towards the normal.
  vec3 lobe = mix(reflect(-toViewer, spot.normal), spot.normal, pow(finish.roughness + 1e-6, 4.0));
  vec3 radiance = textureLod(environmentMap, viewToEnvironment * lobe, lastLevel * pow(finish.roughness + 1e-6, 0.75)).rgb;
  vec3 irradiance = textureLod(environmentMap, viewToEnvironment * spot.normal, lastLevel).rgb;
  return mix(bounced(dielectricF0, finish.base, reflectance, radiance, irradiance),
             bounced(finish.base, vec3(0.0), reflectance, radiance, irradiance), finish.metallic) * environmentIntensity;
}

vec3 pbrLight(Spot spot, Finish finish, float bakedOpenness) {
  vec3 toViewer = toViewerFrom(spot.position);
  float nv = clamp(abs(dot(spot.normal, toViewer)), 1e-4, 1.0);
  vec3 light = punctualLight(spot, finish, toViewer, nv);
  if (SHOWS_AMBIENT) light += environmentLight(spot, finish, toViewer, nv) * min(spot.openness, bakedOpenness);
  return light;
}
