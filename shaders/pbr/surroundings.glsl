// The light that reaches a point from all round: the environment's, less what the scene hides of it, and with
// soft shadows what the scene gives back.
#include "bsdf/specular.glsl"
#include "effects/environment.glsl"
#include "pbr/material.glsl"

uniform samplerCube environmentMap;
uniform samplerCube irradianceMap;

vec3 blurredEnvironment(vec3 direction, float roughness) {
  const float lastLevel = 4.0;
  return textureLod(environmentMap, viewToEnvironment * direction, lastLevel * pow(roughness + 1e-6, 0.75)).rgb * environmentIntensity;
}

vec3 occluded(vec3 sky, IndirectLight traced, SurfacePoint p, PbrMaterial pbr) {
  if (!HAS_SOFT_SHADOWS || IS_STROKE) return sky * min(p.ambientOcclusion, pbr.occlusion);
  // An occlusion map stands for much the same as the rays found, so the two are not multiplied.
  return sky * min(traced.skyShare, min(ambientOcclusionAt(p.position), pbr.occlusion)) + traced.bounced;
}

// Returns the irradiance divided by pi.
vec3 skyIrradiance(vec3 normal) { return textureLod(irradianceMap, viewToEnvironment * normal, 0.0).rgb * environmentIntensity; }

vec3 irradianceAt(SurfacePoint p, PbrMaterial pbr) { return occluded(skyIrradiance(pbr.normal), p.traced.diffuse, p, pbr); }

vec3 irradianceBehind(SurfacePoint p, PbrMaterial pbr) { return occluded(skyIrradiance(-pbr.normal), p.traced.behind, p, pbr); }

vec3 mirroredSky(vec3 normal, float roughness, vec3 toViewer) {
  // A rough lobe leans from the mirror direction towards the normal.
  return blurredEnvironment(mix(reflect(-toViewer, normal), normal, pow(roughness + 1e-6, 4.0)), roughness);
}

// A lobe that is stretched along the grain is taken as a row of round ones.
vec3 stretchedSky(PbrMaterial pbr, vec2 alphas, vec3 toViewer) {
  const int taps = 12;
  float stretch = sqrt(max(alphas.x * alphas.x - alphas.y * alphas.y, 0.0));
  float roughness = sqrt(max(alphas.y, stretch * 1.5 / float(taps)));
  vec4 sum = vec4(0.0);
  for (int i = 0; i < taps; ++i) {
    // GGX's slopes along one axis, at even steps of their distribution.
    float step = (float(i) + 0.5) / float(taps) * 2.0 - 1.0;
    vec3 facet = unit(pbr.normal + pbr.grain * stretch * step * inversesqrt(1.0 - step * step));
    float weight = clamp(2.0 * dot(reflect(-toViewer, facet), pbr.normal), 1e-4, 1.0);
    sum += vec4(mirroredSky(facet, roughness, toViewer), 1.0) * weight;
  }
  return sum.rgb / sum.w;
}

// Rays were traced for the material's sharpest lobe. A rougher one is nearer to the diffuse light.
vec3 radianceAt(vec3 sky, float roughness, SurfacePoint p, PbrMaterial pbr) {
  float sharpest = pbr.clearcoat > 0.0 ? min(meanRoughness(pbr), pbr.clearcoatRoughness) : meanRoughness(pbr);
  float blur = max(smoothstep(0.0, 0.4, roughness - sharpest), smoothstep(0.6, 0.8, roughness));
  IndirectLight traced = IndirectLight(mix(p.traced.specular.skyShare, p.traced.diffuse.skyShare, blur),
                                       mix(p.traced.specular.bounced, p.traced.diffuse.bounced, blur));
  return occluded(sky, traced, p, pbr);
}
