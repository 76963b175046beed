// Ambient obscurance after McGuire et al. (2011). Each pixel of a 4 x 4 block looks in its own directions, and
// the second pass averages exactly one such block, so no noise is left.
uniform sampler2D geometry;  // Each texel is a ShapeSample.
uniform sampler2D unsmoothed;
uniform vec2 pixelSize;  // In view units, on the image plane.
uniform vec2 principalPoint;
uniform float reach;  // In pixels.
out vec4 result;

vec2 pixelSizeAt(float depth) { return pixelSize * (ORTHOGRAPHIC ? 1.0 : depth); }

vec3 positionOf(ivec2 pixel, float depth) {
  return vec3((vec2(pixel) + 0.5 - principalPoint) * vec2(1.0, -1.0) * pixelSizeAt(depth), -depth);
}

ivec2 inPicture(ivec2 pixel) { return clamp(pixel, ivec2(0), textureSize(geometry, 0) - 1); }

float ambientOcclusion(ivec2 pixel, vec3 position, vec3 normal) {
  const int taps = 16;
  int cell = (pixel.x & 3) + 4 * (pixel.y & 3);
  float radius = reach * pixelSizeAt(-position.z).y;
  float blocked = 0.0;
  for (int i = 0; i < taps; ++i) {
    float step = float(i * 16 + cell);
    float angle = 2.399963 * step;  // The golden angle.
    ivec2 other = inPicture(pixel + ivec2(round(vec2(cos(angle), sin(angle)) * (1.0 + reach * pow((step + 0.5) / 256.0, 1.3)))));
    vec4 found = texelFetch(geometry, other, 0);
    vec3 away = (positionOf(other, found.z) - position) / radius;
    // What is out of reach counts for nothing, or a near object would put a halo on a far one.
    float rise = dot(away, normal) * inversesqrt(dot(away, away) + 1e-6);
    blocked += found.w == 0.0 ? 0.0 : max(rise - 0.12, 0.0) * max(1.0 - dot(away, away) * 0.5, 0.0);
  }
  return pow(max(1.0 - 2.0 * blocked / float(taps), 1e-3), 1.5);
}

float smoothed(ivec2 pixel, vec3 position, vec3 normal) {
  vec2 sum = vec2(0.0);
  for (int i = 0; i < 16; ++i) {
    ivec2 other = inPicture(pixel + ivec2(i & 3, i >> 2) - 2);
    vec2 found = texelFetch(unsmoothed, other, 0).xy;
    float offPlane = dot(positionOf(other, found.y) - position, normal) / pixelSizeAt(-position.z).y;
    sum += vec2(found.x, 1.0) * (abs(offPlane) < 4.0 ? 1.0 : 0.0);
  }
  return sum.x / max(sum.y, 1.0);
}

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 here = texelFetch(geometry, pixel, 0);
  result = vec4(1.0, 1e6, 0.0, 0.0);
  if (here.w == 0.0) return;
  vec3 normal = vec3(here.xy, sign(here.w) * sqrt(max(1.0 - dot(here.xy, here.xy), 0.0)));
  vec3 position = positionOf(pixel, here.z);
  result.xy = vec2(SMOOTHS ? smoothed(pixel, position, normal) : ambientOcclusion(pixel, position, normal), here.z);
}
