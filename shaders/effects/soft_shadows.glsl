// Reads the map that SoftShadowPass made.

// What the scene does to the light from some part of the sky.
struct IndirectLight {
  vec3 skyShare;  // The share of the sky's light that the scene lets through.
  vec3 bounced;   // The light that the scene sends in place of the rest.
};

// What the rays found at one point. TracedLayout says which slices of the map hold each member.
struct TracedLight {
  IndirectLight diffuse;
  IndirectLight specular;
  IndirectLight behind;  // For diffuse transmission.
  float ambientOcclusion;
  vec4 visibility[TRACED_LIGHT_SLICES];  // Each vector holds four lights.
};

uniform sampler2DArray tracedShapes;  // A normal and a depth.
uniform sampler2DArray tracedValues;
uniform mat4 viewToTraced;

// Of the four nearest texels, only those that lie on this surface count.
vec4 tracedWeights(vec3 position, vec3 normal, out ivec2 texels[4]) {
  vec4 place = viewToTraced * vec4(position, 1.0);
  vec2 at = place.xy / place.w - 0.5;
  float steepness = 1.0 / max(abs(dot(normal, ORTHOGRAPHIC ? vec3(0.0, 0.0, 1.0) : normalize(position))), 0.1);
  vec4 weights;
  for (int tap = 0; tap < 4; ++tap) {
    vec2 corner = floor(at) + vec2(tap & 1, tap >> 1);
    texels[tap] = clamp(ivec2(corner), ivec2(0), textureSize(tracedShapes, 0).xy - 1);
    vec4 found = texelFetch(tracedShapes, ivec3(texels[tap], TRACED_SHEET), 0);
    vec2 nearness = 1.01 - abs(at - corner);
    float mismatch = min(abs(found.w + position.z) / (place.z * steepness), 1e3) * 0.5 + length(found.xyz - normal) * 5.0;
    weights[tap] = found.xyz == vec3(0.0) ? 0.0 : nearness.x * nearness.y / (1.0 + pow(mismatch + 1e-6, 4.0));
  }
  return weights / max(dot(weights, vec4(1.0)), 1e-30);
}

// With no surface at any of the texels, nothing is hidden. So the map holds 1 minus each share.
vec4 tracedSlice(int slice, vec4 weights, ivec2 texels[4]) {
  vec4 sum = vec4(0.0);
  for (int tap = 0; tap < 4; ++tap)
    sum += texelFetch(tracedValues, ivec3(texels[tap], TRACED_SHEET * TRACED_SLICES + slice), 0) * weights[tap];
  return sum;
}

IndirectLight tracedIndirect(int slice, vec4 weights, ivec2 texels[4]) {
  return IndirectLight(1.0 - tracedSlice(slice, weights, texels).rgb, tracedSlice(slice + 1, weights, texels).rgb);
}

TracedLight tracedLightAt(vec3 position, vec3 normal) {
  ivec2 texels[4];
  vec4 weights = tracedWeights(position, normal, texels);
  TracedLight traced;
  traced.ambientOcclusion = 1.0 - tracedSlice(TRACED_LIGHT_SLICES, weights, texels).a;
  for (int i = 0; i < TRACED_LIGHT_SLICES; ++i) traced.visibility[i] = 1.0 - tracedSlice(i, weights, texels);
  traced.diffuse = tracedIndirect(TRACED_LIGHT_SLICES, weights, texels);
  traced.specular = tracedIndirect(TRACED_LIGHT_SLICES + 2, weights, texels);
  traced.behind = tracedIndirect(TRACED_LIGHT_SLICES + 4, weights, texels);
  return traced;
}
