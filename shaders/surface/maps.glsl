// Reads a material's maps. Those that share an image and its placement share one lookup. SECOND_UV_MAPS has a bit
// for each lookup on the second UV set, and TRANSFORMED_MAPS for each that is moved.
#include "surface/point.glsl"

uniform sampler2D maps[MAP_COUNT];
uniform mat3 uvTransforms[MAP_COUNT];

// The columns are a lookup's coordinates, and their changes by x and by y.
mat3x2 coordinatesOf(int map, SurfacePoint p) {
  mat3x2 uv = (SECOND_UV_MAPS >> map & 1) != 0 ? mat3x2(p.uvs.zw, p.uvsByX.zw, p.uvsByY.zw)
                                               : mat3x2(p.uvs.xy, p.uvsByX.xy, p.uvsByY.xy);
  if ((TRANSFORMED_MAPS >> map & 1) == 0) return uv;
  mat3 transform = uvTransforms[map];
  return mat3x2((transform * vec3(uv[0], 1.0)).xy, mat2(transform) * uv[1], mat2(transform) * uv[2]);
}

// GL lets each driver approximate the mipmap level in its own way, which shows. So it is worked out here, by the
// specification's exact formula. Images are stored top row first, while v = 0 is their bottom.
vec4 lookUp(sampler2D map, mat3x2 uv) {
  vec2 size = vec2(textureSize(map, 0));
  float footprint = max(dot(uv[1] * size, uv[1] * size), dot(uv[2] * size, uv[2] * size));
  return textureLod(map, vec2(uv[0].x, 1.0 - uv[0].y), 0.5 * log2(max(footprint, 1e-6)));
}

Texels texelsAt(SurfacePoint p) {
  MAP_LOOKUPS
  return Texels(TEXEL_VALUES);
}

// The direction in which u grows, with the side on which v grows as w.
vec4 tangentFromDerivatives(SurfacePoint p, vec3 normal, mat3x2 uv) {
  float orientation = sign(uv[1].x * uv[2].y - uv[2].x * uv[1].y);
  vec3 alongU = unit(p.positionByX * uv[2].y - p.positionByY * uv[1].y) * orientation;
  vec3 alongV = unit(p.positionByY * uv[1].x - p.positionByX * uv[2].x) * orientation;
  return vec4(alongU, dot(cross(normal, alongU), alongV) < 0.0 ? -1.0 : 1.0);
}

// `side` is -1 on a back face, where the point's normal has been turned over.
mat3 tangentFrameAt(SurfacePoint p, vec4 givenTangent, float side) {
  vec3 normal = p.smoothNormal * side;
  mat3x2 uv = TANGENT_LOOKUP < 0 ? mat3x2(p.uvs.xy, p.uvsByX.xy, p.uvsByY.xy) : coordinatesOf(max(TANGENT_LOOKUP, 0), p);
  vec4 along = HAS_TANGENTS ? givenTangent : tangentFromDerivatives(p, normal, uv);
  vec3 tangent = unit(along.xyz - normal * dot(normal, along.xyz));
  // A grain must run some way, also with no texture coordinates.
  if (HAS_ANISOTROPY && tangent == vec3(0.0)) tangent = unit(cross(vec3(1e-4, 1.0, 0.0), normal));
  return mat3(tangent, cross(normal, tangent) * (along.w < 0.0 ? -1.0 : 1.0), normal) * side;
}
