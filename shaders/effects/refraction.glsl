// What is seen through glass: the target as it was before this peel, at the place where the light went in.
#include "film/film.glsl"
#include "pbr/volume.glsl"
#include "surface/coverage.glsl"

uniform sampler2D backdropColors;
uniform sampler2D backdropShares;
uniform mat4 viewToClip;
uniform float pictureHeight;  // In the backdrop's texels.

vec2 backdropPlaceOf(vec3 position, vec3 path) {
  vec2 size = vec2(textureSize(backdropColors, 0));
  vec2 straight = gl_FragCoord.xy / size;
  vec4 clip = viewToClip * vec4(position + path, 1.0);
  if (!HAS_VOLUME || clip.w <= 0.0) return straight;
  vec2 place = clip.xy / clip.w * 0.5 + 0.5;
  // What stands in front of the glass cannot be seen through it.
  float nearest = 1.0;
  for (int tap = 0; tap < 4; ++tap) {
    ivec2 texel = ivec2(floor(place * size - 0.5)) + ivec2(tap & 1, tap >> 1);
    nearest = min(nearest, texelFetch(opaqueDepth, clamp(texel, ivec2(0), ivec2(size) - 1), 0).r);
  }
  return nearest < gl_FragCoord.z ? straight : place;
}

// A spiral of lookups in the mipmap that is as coarse as they are apart, which hides its texels' edges.
FilmSample blurredBackdrop(vec2 place, float radius) {
  const int taps = 8;
  vec2 texel = 1.0 / vec2(textureSize(backdropColors, 0));
  float level = log2(max(radius * 0.75, 1.0));
  vec3 color = vec3(0.0);
  vec2 shares = vec2(0.0);
  for (int i = 0; i < taps; ++i) {
    float angle = 2.399963 * float(i);  // The golden angle.
    vec2 at = place + vec2(cos(angle), sin(angle)) * sqrt((float(i) + 0.5) / float(taps)) * radius * texel;
    color += textureLod(backdropColors, at, level).rgb / float(taps);
    shares += textureLod(backdropShares, at, level).xy / float(taps);
  }
  return FilmSample(color, shares.x, shares.y);
}

FilmSample refractedBackdrop(PbrMaterial pbr, float ior, vec3 position) {
  // How far away the backdrop lies is not known. It is taken to be a quarter of the picture's height.
  float radius = transmittedAlpha(pbr.roughness, ior) * pictureHeight * 0.25;
  return blurredBackdrop(backdropPlaceOf(position, pathInside(pbr, ior, toViewerFrom(position))), radius);
}

// `share` is the part of the light from behind that comes through.
FilmSample overBackdrop(FilmSample own, vec3 share, PbrMaterial pbr, vec3 position) {
  FilmSample behind = refractedBackdrop(pbr, pbr.ior, position);
  float untonedShare = behind.untoned / max(sumOf(behind.color), 1e-9);
  if (HAS_DISPERSION && HAS_VOLUME) {
    float spread = (pbr.ior - 1.0) * 0.025 * pbr.dispersion;
    behind.color.r = refractedBackdrop(pbr, pbr.ior - spread, position).color.r;
    behind.color.b = refractedBackdrop(pbr, pbr.ior + spread, position).color.b;
  }
  vec3 through = behind.color * share;
  // One alpha cannot tint a transparent background, so the tint is what it would be on a white page. And a
  // highlight needs enough alpha to show.
  float empty = 1.0 - behind.alpha;
  vec3 tint = (share - smallest(share)) * empty;
  float alpha = max(1.0 - smallest(share) * empty, min(largest(own.color), 1.0));
  return FilmSample(min(own.color + through + tint, 65504.0), alpha, sumOf(through) * untonedShare + sumOf(tint));
}
