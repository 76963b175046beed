// The terms of shaders/bsdf, compiled as C++, for test_bsdf_terms.py to call.
#include "core/bsdf/bsdf.h"
#include "core/bsdf/falloff.h"

namespace headlight {

/// The surface faces +Z.
struct GivenSurface {
  vec3 baseColor;
  float metallic, roughness;
  float clearcoat, clearcoatRoughness;
  float sheen, sheenRoughness;
  float anisotropy, grainAngle;
  vec3 toLight, toViewer;
};

/// The BRDF times π and the light's cosine.
extern "C" void reflectedLight(const GivenSurface* given, vec3* result) {
  const vec3 up(0, 0, 1);
  const glsl::PbrMaterial pbr{.normal = up,
                              .baseColor = given->baseColor,
                              .metallic = given->metallic,
                              .roughness = given->roughness,
                              .dielectricF0 = glsl::f0Between(vec3(1.5F), 1),
                              .dielectricF90 = 1,
                              .clearcoat = given->clearcoat,
                              .clearcoatRoughness = given->clearcoatRoughness,
                              .clearcoatNormal = up,
                              .sheenColor = vec3(given->sheen),
                              .sheenRoughness = given->sheenRoughness,
                              .anisotropy = given->anisotropy,
                              .grain = {std::cos(given->grainAngle), std::sin(given->grainAngle), 0}};
  *result = glsl::punctualLight(pbr, given->toLight, given->toViewer, vec3(1), vec3(1));
}

/// It takes the film's index, the base's, and the thickness.
extern "C" void thinFilmHeadOn(const vec3* given, vec3* result) {
  *result = glsl::thinFilmFresnel({.filmIor = given->x, .filmThickness = given->z},
                                  glsl::f0Between(vec3(given->y), 1), 1);
}

/// It takes the attenuation, the cone's ramp, and then the distance, the range and the cosine.
extern "C" void falloffs(const vec3* given, vec3* result) {
  const vec3& place = given[2];
  *result = {glsl::distanceFalloff(given[0], place.x), glsl::rangeFalloff(place.x / place.y),
             glsl::coneFalloff(given[1], place.z)};
}

}  // namespace headlight
