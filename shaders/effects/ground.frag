#include "film/film.glsl"

uniform sampler2D shade;
in vec2 uv;
in vec4 inPicture;

void main() {
  // The shadow fades out before the picture's border, where it would be cut off when laid on a page.
  vec2 inside = smoothstep(0.0, 0.12, 1.0 - abs(inPicture.xy / inPicture.w));
  float darkness = textureLod(shade, uv, 0.0).r * inside.x * inside.y;
  // With this, the shadow on a light background looks the same whether it is blended as light or as sRGB.
  if (IS_LINEAR_OVER_BACKGROUND) darkness = 1.0 - toLinear(vec3(1.0 - darkness)).x;
  expose(FilmSample(vec3(0.0), 1.0, 0.0), darkness);
}
