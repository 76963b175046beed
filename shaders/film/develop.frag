// Turns a linear Film's samples into premultiplied colours as they will be stored.
#include "common/srgb.glsl"
#include "film/tone_map.glsl"

uniform sampler2D colors;
uniform sampler2D shares;
out vec4 result;

void main() {
  vec3 color = texelFetch(colors, ivec2(gl_FragCoord.xy), 0).rgb;
  vec2 share = texelFetch(shares, ivec2(gl_FragCoord.xy), 0).xy;
  float alpha = min(share.x, 1.0);
  float untoned = clamp(share.y / max(sumOf(color), 1e-9), 0.0, 1.0);
  color = min(color / max(alpha, 1e-6), 1e8);
  result = vec4(toSrgb(mix(toneMapped(color, TONE_MAP), min(color, 1.0), untoned)), 1.0) * alpha;
}
