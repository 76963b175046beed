// The lobes under the environment, by the split sum of Karis (2013).
#include "bsdf/clearcoat.glsl"
#include "bsdf/diffuse.glsl"
#include "bsdf/sheen.glsl"
#include "pbr/reflectance.glsl"
#include "pbr/surroundings.glsl"
#include "pbr/volume.glsl"

// What a microfacet surface reflects of an even light.
struct Albedo {
  vec3 once;
  vec3 again;  // What one bounce loses comes back diffusely, so that white loses nothing (Fdez-Aguera 2019).
};

Albedo albedoOf(PbrMaterial pbr, vec3 f0, float f90, float nv) {
  vec2 table = reflectanceAt(nv, meanRoughness(pbr)).xy;
  vec3 once = f0 * table.x + f90 * table.y;
  vec3 meanFresnel = f0 + (f90 - f0) / 21.0;
  if (HAS_IRIDESCENCE) {
    vec3 film = thinFilmFresnel(pbr, f0, nv);
    once = mix(once, film * (table.x + table.y), pbr.iridescence);
    meanFresnel = mix(meanFresnel, film, pbr.iridescence);
  }
  float lost = 1.0 - table.x - table.y;
  return Albedo(once, lost * once * meanFresnel / max(1.0 - lost * meanFresnel, 1e-4));
}

Albedo dielectricAlbedo(PbrMaterial pbr, float nv) { return albedoOf(pbr, pbr.dielectricF0, pbr.dielectricF90, nv); }

float meanEnteringShare(PbrMaterial pbr, float nv) {
  Albedo surface = dielectricAlbedo(pbr, nv);
  return (1.0 - pbr.metallic) * (1.0 - largest(surface.once + surface.again));
}

float meanClearcoatShare(PbrMaterial pbr, vec3 toViewer) {
  if (!HAS_CLEARCOAT) return 0.0;
  return pbr.clearcoat * dot(reflectanceAt(viewCosine(pbr.clearcoatNormal, toViewer), pbr.clearcoatRoughness).xy, vec2(clearcoatF0, 1.0));
}

vec3 imageBasedLight(SurfacePoint p, PbrMaterial pbr, vec3 toViewer) {
  float nv = viewCosine(pbr.normal, toViewer);
  vec3 sky = HAS_ANISOTROPY ? stretchedSky(pbr, alphasOf(pbr), toViewer) : mirroredSky(pbr.normal, pbr.roughness, toViewer);
  vec3 irradiance = irradianceAt(p, pbr);

  Albedo dielectric = dielectricAlbedo(pbr, nv);
  Albedo metal = albedoOf(pbr, pbr.baseColor, 1.0, nv);
  vec3 body = diffuseReflectance(pbr) * irradiance;
  if (HAS_DIFFUSE_TRANSMISSION) body += diffuseTransmittance(pbr) * irradianceBehind(p, pbr);
  vec3 light = mix(dielectric.once, metal.once, pbr.metallic) * radianceAt(sky, meanRoughness(pbr), p, pbr) +
               mix(dielectric.again, metal.again, pbr.metallic) * irradiance + meanEnteringShare(pbr, nv) * body;

  if (HAS_SHEEN) light = light * underSheen(pbr, nv) + pbr.sheenColor * sheenAlbedo(pbr, nv) * irradiance;
  if (!HAS_CLEARCOAT) return light;
  vec3 inCoat = radianceAt(mirroredSky(pbr.clearcoatNormal, pbr.clearcoatRoughness, toViewer), pbr.clearcoatRoughness, p, pbr);
  return mix(light, inCoat, meanClearcoatShare(pbr, toViewer));
}

// The share of what lies behind glass that comes through its base, its sheen and its clearcoat.
vec3 transmittance(PbrMaterial pbr, vec3 toViewer) {
  float nv = viewCosine(pbr.normal, toViewer);
  return specularTransmittance(pbr, toViewer) * meanEnteringShare(pbr, nv) * underSheen(pbr, nv) * (1.0 - meanClearcoatShare(pbr, toViewer));
}
