// Reads the map that occlusion.frag made.

uniform sampler2D occlusionMap;  // Ambient occlusion, and the depth that it is for.
uniform mat4 viewToOcclusion;

// Of the four nearest texels, those at this surface's depth count, so nothing bleeds across a silhouette.
float ambientOcclusionAt(vec3 position) {
  if (!HAS_OCCLUSION) return 1.0;
  vec4 place = viewToOcclusion * vec4(position, 1.0);
  vec2 texels = place.xy / place.w - 0.5;
  vec2 sum = vec2(1e-5);
  for (int tap = 0; tap < 4; ++tap) {
    vec2 corner = floor(texels) + vec2(tap & 1, tap >> 1);
    vec2 found = texelFetch(occlusionMap, clamp(ivec2(corner), ivec2(0), textureSize(occlusionMap, 0) - 1), 0).xy;
    vec2 nearness = 1.001 - abs(texels - corner);
    float mismatch = (found.y + position.z) / place.z;  // In texel widths.
    sum += vec2(found.x, 1.0) * nearness.x * nearness.y / (1.0 + pow(abs(mismatch) * 0.25, 4.0));
  }
  return sum.x / sum.y;
}
