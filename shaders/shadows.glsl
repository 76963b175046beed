// What stands between a point and the light: shadow maps, and ambient occlusion.
#include "lights.glsl"

// A point being lit.
struct Spot {
  vec3 position;
  vec3 normal;
  vec3 smoothNormal;  // Without any normal map.
  float openness;     // 1 where nothing occludes.
};

// The first shadow map's rows for x, y and z, and for w its texel. Each stage sets it first. It reaches the fragment
// stage as a flat varying, for the reason that a material does.
mat4 firstShadowView;

#ifdef SHADOW_LAYERS
// For each light its first layer, or -1, and whether it has six: +X, -X, +Y, -Y, +Z, -Z of the world.
const ivec2 shadowLayers[LIGHT_COUNT] = ivec2[](SHADOW_LAYERS);

struct ShadowView {
  mat4 viewToMap;
  vec4 texel;  // x is a texel's size in view units where w = 1; y in map coordinates.
};
layout(std140) uniform Shadows { ShadowView shadowViews[SHADOW_LAYER_COUNT]; };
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

float seenBy(int i, Spot spot, vec3 toLight) {
  if (shadowLayers[i].x < 0) return 1.0;
  int layer = shadowLayers[i].x + (shadowLayers[i].y == 1 ? faceTowards(viewToWorld * -toLight) : 0);
  mat4 viewToMap = shadowViews[layer].viewToMap;
  vec2 texel = shadowViews[layer].texel.xy;
  bool isParallel = i < DIRECTIONAL_COUNT;
  if (isParallel && shadowLayers[i].x == 0) {
    viewToMap = transpose(firstShadowView);
    texel = firstShadowView[3].xy;
  }
  // A texel or so off the surface, more where the light grazes it (Holbert 2011), it cannot shadow itself.
  float grazing = 1.0 - abs(dot(spot.smoothNormal, toLight));
  float depth = isParallel ? 1.0 : (viewToMap * vec4(spot.position, 1.0)).w;
  vec4 place = viewToMap * vec4(spot.position + spot.smoothNormal * (0.5 + grazing) * texel.x * depth, 1.0);
  if (!isParallel && place.w <= 0.0) return 1.0;
  if (!isParallel) place.xyz /= place.w;
  float seen = 0.0;
  for (int tap = 0; tap < 4; ++tap) {
    vec2 offset = (vec2(tap & 1, tap >> 1) - 0.5) * texel.y;
    seen += texture(shadowMaps, vec4(clamp(place.xy, 0.0, 1.0) + offset, layer, min(place.z, 1.0))) / 4.0;
  }
  return place.xy == clamp(place.xy, 0.0, 1.0) ? seen : 1.0;
}
#else
mat4 firstShadowViewFromUniforms() { return mat4(0.0); }
float seenBy(int i, Spot spot, vec3 toLight) { return 1.0; }
#endif

// The share of a light that reaches a spot, apart from falloff and cone.
float unblocked(int i, Spot spot, vec3 toLight) {
  return seenBy(i, spot, toLight) * (HAS_OCCLUSION ? mix(1.0, spot.openness, lightAt(i).position.w) : 1.0);
}

uniform sampler2D opennessMap;  // Openness, and the depth that it is for.
uniform mat4 viewToOpenness;

// Of the four nearest texels, those at this surface's depth count, so nothing bleeds across a silhouette.
float opennessAt(vec3 position) {
  if (!HAS_OCCLUSION) return 1.0;
  vec4 place = viewToOpenness * vec4(position, 1.0);
  vec2 texels = place.xy / place.w - 0.5;
  vec2 sum = vec2(1e-5);
  for (int tap = 0; tap < 4; ++tap) {
    vec2 corner = floor(texels) + vec2(tap & 1, tap >> 1);
    vec2 found = texelFetch(opennessMap, clamp(ivec2(corner), ivec2(0), textureSize(opennessMap, 0) - 1), 0).xy;
    vec2 nearness = 1.001 - abs(texels - corner);
    float mismatch = (found.y + position.z) / place.z;  // In texel widths.
    sum += vec2(found.x, 1.0) * nearness.x * nearness.y / (1.0 + pow(abs(mismatch) * 0.25, 4.0));
  }
  return sum.x / sum.y;
}
