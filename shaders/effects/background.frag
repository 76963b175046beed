// An image behind the scene. All samples of a pixel get its centre's colour, so that the image stays sharp.
#include "film/film.glsl"

uniform sampler2D image;
uniform vec3 fragCoordToPixel;
uniform vec2 pictureSize;

void main() {
  vec2 pixel = floor(fragCoordToPixel.xy + gl_FragCoord.xy * fragCoordToPixel.z);
  expose(fromColor(textureLod(image, (pixel + 0.5) / pictureSize, 0.0).rgb), 1.0);
}
