// A material's textures. MAPS has a bit for each role in use, SECOND_UV_MAPS for those on the second UV set, and
// TRANSFORMED_MAPS for those that are moved. CHANNELS has two for each, which pick the channel of a map of one value.
#include "lights.glsl"

const int COLOR = 0, NORMAL = 1, SPECULAR = 2, EMISSIVE = 3, OPACITY = 4, METALLIC = 5, ROUGHNESS = 6, OCCLUSION = 7;

uniform sampler2D maps[8];
uniform mat3 uvTransforms[8];
uniform float normalScale;

#define HAS_MAP(role) ((MAPS & (1 << role)) != 0)
#define TEXEL(role, uvs) (HAS_MAP(role) ? texelOf(maps[role], uvOf(role, uvs)) : vec4(1.0))
#define CHANNEL(role) ((CHANNELS >> 2 * role) & 3)
#define MAP_VALUE(role, uvs) TEXEL(role, uvs)[CHANNEL(role)]

vec2 uvOf(int role, vec4 uvs) {
  vec2 uv = (SECOND_UV_MAPS & (1 << role)) != 0 ? uvs.zw : uvs.xy;
  return (TRANSFORMED_MAPS & (1 << role)) != 0 ? (uvTransforms[role] * vec3(uv, 1.0)).xy : uv;
}

// GL lets each driver approximate the mipmap level in its own way, which shows. So it is worked out here, by the
// specification's exact formula. Images are stored top row first, while v = 0 is their bottom.
vec4 texelOf(sampler2D map, vec2 uv) {
  vec2 texels = uv * vec2(textureSize(map, 0));
  float footprint = max(dot(dFdx(texels), dFdx(texels)), dot(dFdy(texels), dFdy(texels)));
  return textureLod(map, vec2(uv.x, 1.0 - uv.y), 0.5 * log2(max(footprint, 1e-6)));
}

// The direction in which u grows, with the side on which v grows as w, solved from how both change between
// neighbouring pixels.
vec4 tangentFromDerivatives(vec3 position, vec3 normal, vec2 uv) {
  vec2 uvByX = dFdx(uv);
  vec2 uvByY = dFdy(uv);
  float orientation = sign(uvByX.x * uvByY.y - uvByY.x * uvByX.y);
  vec3 alongU = unit(dFdx(position) * uvByY.y - dFdy(position) * uvByX.y) * orientation;
  vec3 alongV = unit(dFdy(position) * uvByX.x - dFdx(position) * uvByY.x) * orientation;
  return vec4(alongU, dot(cross(normal, alongU), alongV) < 0.0 ? -1.0 : 1.0);
}

vec3 mappedNormal(vec3 position, vec3 normal, vec4 givenTangent, vec4 uvs) {
  if (!HAS_MAP(NORMAL)) return normal;
  vec4 along = HAS_TANGENTS ? givenTangent : tangentFromDerivatives(position, normal, uvOf(NORMAL, uvs));
  vec3 tangent = unit(along.xyz - normal * dot(normal, along.xyz));
  vec3 bitangent = cross(normal, tangent) * (along.w < 0.0 ? -1.0 : 1.0);
  vec3 bent = (TEXEL(NORMAL, uvs).xyz * 2.0 - 1.0) * vec3(normalScale, normalScale, 1.0);
  return unit(mat3(tangent, bitangent, normal) * bent);
}
