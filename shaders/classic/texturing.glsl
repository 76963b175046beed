// Puts the classic terms together with the material's maps and its glow.
#include "surface/point.glsl"

vec3 textured(SurfacePoint p, Reflection light) {
  vec3 texel = p.texel.diffuse.rgb;
  vec3 highlight = light.highlight * p.texel.specular.rgb;
  vec3 emission = p.material.emissive * p.texel.emissive.rgb;
  if (TEXTURE_MODE == MIX) return mix(light.body + highlight + emission, texel, p.material.textureMix);
  if (TEXTURE_MODE == MODULATE_ALL) return texel * (light.body + highlight) + emission;
  return texel * light.body + highlight + emission;
}
