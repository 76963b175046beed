#include "classic.glsl"
#include "coverage.glsl"
#include "maps.glsl"
#include "varyings.glsl"

uniform vec3 emissiveColor;
uniform float opacity;
uniform float textureMix;

in Vertex { VARYINGS } vertex;
out vec4 premultiplied;

vec3 shadingNormal() {
  vec3 normal = mappedNormal(vertex.position, unit(vertex.normal), vertex.tangent, vertex.uvs);
  return IS_STROKE || gl_FrontFacing ? normal : -normal;
}

Reflection reflection() {
  if (SHADING == UNLIT) return Reflection(diffuseColor * vertex.color.rgb, vec3(0.0));
  if (SHADING == TOON) {
    return Reflection(diffuseColor * vertex.color.rgb * toonLevel(vertex.position, shadingNormal()), vec3(0.0));
  }
  if (SHADING == GOURAUD || SHADING == CONSTANT) {
    return Reflection(gl_FrontFacing ? vertex.frontBody : vertex.backBody,
                      gl_FrontFacing ? vertex.frontHighlight : vertex.backHighlight);
  }
  return classicReflection(vertex.position, shadingNormal(), vertex.color.rgb);
}

vec3 classicColor(vec3 texel) {
  Reflection light = reflection();
  vec3 highlight = light.highlight * TEXEL(SPECULAR, vertex.uvs).rgb;
  vec3 emission = emissiveColor * TEXEL(EMISSIVE, vertex.uvs).rgb;
  if (TEXTURE_MODE == MIX) return mix(light.body + highlight + emission, texel, textureMix);
  if (TEXTURE_MODE == MODULATE_ALL) return texel * (light.body + highlight) + emission;
  return texel * light.body + highlight + emission;
}

void main() {
  vec4 texel = TEXEL(COLOR, vertex.uvs);
  vec3 color = classicColor(texel.rgb);
  float alpha = coverageOf(opacity * vertex.color.a * texel.a * MAP_VALUE(OPACITY, vertex.uvs));
  if (COVERAGE != WHOLE && alpha <= 0.0) discard;
  premultiplied = vec4(clamp(color, 0.0, 1.0) * alpha, alpha);
}
