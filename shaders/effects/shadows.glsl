#include "surface/lights.glsl"

#ifdef SHADOW_SLICES
// The first shadow map's rows for x, y and z, and for w its texel. Each stage sets it first. It reaches the fragment
// stage as a flat varying, since a software rasteriser is slow to load uniforms.
mat4 firstShadowView;

// For each light its first slice, or -1, and whether it has six: +X, -X, +Y, -Y, +Z, -Z of the world.
const ivec2 shadowSlices[LIGHT_COUNT] = ivec2[](SHADOW_SLICES);

struct ShadowView {
  mat4 viewToMap;
  vec4 texel;  // x is a texel's size in view units where w = 1; y in map coordinates.
};
layout(std140) uniform Shadows { ShadowView shadowViews[SHADOW_SLICE_COUNT]; };
uniform sampler2DArrayShadow shadowMaps;
uniform mat3 viewToWorld;

mat4 firstShadowViewFromUniforms() {
  mat4 rows = transpose(shadowViews[0].viewToMap);
  return mat4(rows[0], rows[1], rows[2], shadowViews[0].texel);
}

int faceTowards(vec3 direction) {
  vec3 size = abs(direction);
  int axis = size.x >= max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
  return axis * 2 + (direction[axis] < 0.0 ? 1 : 0);
}

// 1 where light i reaches a point, 0 in its shadow. The normal is without any normal map.
float visibilityOf(int i, vec3 position, vec3 normal, vec3 toLight) {
  if (shadowSlices[i].x < 0) return 1.0;
  int slice = shadowSlices[i].x + (shadowSlices[i].y == 1 ? faceTowards(viewToWorld * -toLight) : 0);
  mat4 viewToMap = shadowViews[slice].viewToMap;
  vec2 texel = shadowViews[slice].texel.xy;
  bool isParallel = i < DIRECTIONAL_COUNT;
  if (isParallel && shadowSlices[i].x == 0) {
    viewToMap = transpose(firstShadowView);
    texel = firstShadowView[3].xy;
  }
  // A texel or so off the surface, more where the light grazes it (Holbert 2011), it cannot shadow itself.
  float grazing = 1.0 - abs(dot(normal, toLight));
  float depth = isParallel ? 1.0 : (viewToMap * vec4(position, 1.0)).w;
  vec4 place = viewToMap * vec4(position + normal * (0.5 + grazing) * texel.x * depth, 1.0);
  if (!isParallel && place.w <= 0.0) return 1.0;
  if (!isParallel) place.xyz /= place.w;
  float seen = 0.0;
  for (int tap = 0; tap < 4; ++tap) {
    vec2 offset = (vec2(tap & 1, tap >> 1) - 0.5) * texel.y;
    seen += texture(shadowMaps, vec4(clamp(place.xy, 0.0, 1.0) + offset, slice, min(place.z, 1.0))) / 4.0;
  }
  return place.xy == clamp(place.xy, 0.0, 1.0) ? seen : 1.0;
}
#else
float visibilityOf(int i, vec3 position, vec3 normal, vec3 toLight) { return 1.0; }
#endif
