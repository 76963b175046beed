// Turns a linear Film's means, with straight alpha, into the picture.
#include "film/tone_map.glsl"

uniform sampler2D means;
out vec4 color;

void main() {
  vec4 mean = texelFetch(means, ivec2(gl_FragCoord.xy), 0);
  color = vec4(displayed(mean.rgb), mean.a);
}
