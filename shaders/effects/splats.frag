// Gaussian splats, which SplatPass has blended already.
#include "film/film.glsl"

uniform sampler2D colors;

void main() {
  vec4 sum = texelFetch(colors, ivec2(gl_FragCoord.xy), 0);
  vec3 color = sum.rgb / max(sum.a, 1e-6);
  // A colour above 1 is cut off only once its alpha has dimmed it.
  expose(WRITES_LIGHT != 0 ? fromColor(color) : FilmSample(color, 1.0, 0.0), sum.a);
}
