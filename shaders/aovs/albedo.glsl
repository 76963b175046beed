#include "common/srgb.glsl"

vec3 albedoAov(SurfacePoint p) {
  vec3 color = p.material.diffuse * p.vertexColor;
  color = TEXTURE_MODE == MIX ? mix(color, p.texel.diffuse.rgb, p.material.textureMix) : color * p.texel.diffuse.rgb;
  return SHADES_LINEAR ? toSrgb(clamp(color, 0.0, 1.0)) : color;
}
