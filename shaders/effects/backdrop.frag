// The environment behind the scene.
#include "effects/environment.glsl"
#include "film/film.glsl"

uniform sampler2D panorama;
uniform mat3 pixelToRay;

void main() {
  const float pi = 3.14159265;
  vec3 ray = normalize(viewToEnvironment * pixelToRay * vec3(gl_FragCoord.xy, 1.0));
  vec2 place = vec2(0.5 + atan(ray.x, -ray.z) / (2.0 * pi), acos(clamp(ray.y, -1.0, 1.0)) / pi);
  expose(fromLight(textureLod(panorama, place, 0.0).rgb * environmentIntensity), 1.0);
}
