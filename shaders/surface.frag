#include "classic.glsl"
#include "coverage.glsl"
#include "maps.glsl"
#include "pbr.glsl"
#include "varyings.glsl"

uniform float objectNumber;

in Vertex { VARYINGS } vertex;
out vec4 result;

Spot spotHere() {
  float side = IS_STROKE || gl_FrontFacing ? 1.0 : -1.0;
  vec3 normal = unit(vertex.normal);
  vec3 mapped = mappedNormal(vertex.position, normal, vertex.tangent, vertex.uvs);
  return Spot(vertex.position, mapped * side, normal * side, opennessAt(vertex.position));
}

Reflection reflection(Material material) {
  if (SHADING == UNLIT) return Reflection(material.diffuse * vertex.color.rgb, vec3(0.0));
  if (SHADING == TOON) return Reflection(material.diffuse * vertex.color.rgb * toonLevel(spotHere()), vec3(0.0));
  if (SHADING == GOURAUD || SHADING == CONSTANT) {
    return Reflection(gl_FrontFacing ? vertex.frontBody : vertex.backBody,
                      gl_FrontFacing ? vertex.frontHighlight : vertex.backHighlight);
  }
  return classicReflection(spotHere(), material, vertex.color.rgb);
}

vec3 classicColor(Material material, vec3 texel) {
  Reflection light = reflection(material);
  vec3 highlight = light.highlight * TEXEL(SPECULAR, vertex.uvs).rgb;
  vec3 emission = material.emissive * TEXEL(EMISSIVE, vertex.uvs).rgb;
  if (TEXTURE_MODE == MIX) return mix(light.body + highlight + emission, texel, material.textureMix);
  if (TEXTURE_MODE == MODULATE_ALL) return texel * (light.body + highlight) + emission;
  return texel * light.body + highlight + emission;
}

vec3 pbrColor(Material material, vec3 texel) {
  // glTF keeps both in one image, which is then read once.
  vec4 roughTexel = TEXEL(ROUGHNESS, vertex.uvs);
  float metalShare = METALLIC_IS_WITH_ROUGHNESS ? roughTexel[CHANNEL(METALLIC)] : MAP_VALUE(METALLIC, vertex.uvs);
  Finish finish = Finish(material.diffuse * vertex.color.rgb * toLinear(texel), material.specular.x * metalShare,
                         material.specular.y * roughTexel[CHANNEL(ROUGHNESS)]);
  vec3 light = pbrLight(spotHere(), finish, mix(1.0, MAP_VALUE(OCCLUSION, vertex.uvs), material.specular.z));
  return displayed(light + material.emissive * toLinear(TEXEL(EMISSIVE, vertex.uvs).rgb));
}

// As ShapeSample has it.
vec4 geometry() {
  vec3 normal = spotHere().normal;
  return vec4(normal.xy, -vertex.position.z, normal.z < 0.0 ? -objectNumber : objectNumber);
}

void main() {
  firstShadowView = vertex.firstShadowView;
  vec4 texel = TEXEL(COLOR, vertex.uvs);
  Material material = materialIn(vertex.material);
  float alpha = coverageOf(material.opacity * vertex.color.a * texel.a * MAP_VALUE(OPACITY, vertex.uvs));
  if (OUTPUT == OUTPUT_DEPTH || COVERAGE == LAYER_DEPTH) {
    result = vec4(0.0);
  } else if (OUTPUT == OUTPUT_COLOR) {
    vec3 color = SHADING == PBR ? pbrColor(material, texel.rgb) : classicColor(material, texel.rgb);
    result = vec4(clamp(color, 0.0, 1.0), 1.0) * alpha;
  } else {
    result = geometry();
  }
  if (COVERAGE != WHOLE && alpha <= 0.0) discard;
}
