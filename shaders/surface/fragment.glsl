// What a rasteriser finds out about a surface at one pixel, in view space. ByX and ByY are the changes to its
// neighbours.
#include "surface/point.glsl"

struct Fragment {
  vec3 position;
  vec3 positionByX;
  vec3 positionByY;
  vec3 innerPosition;  // Within the triangle, which a multisampled pixel's centre may not be.
  vec3 normal;         // This is the front's normal, also on a back face.
  vec4 tangent;
  vec4 color;
  vec4 uvs;
  vec4 uvsByX;
  vec4 uvsByY;
  mat3 barycentrics;
  Reflection interpolated;
  mat4 material;
  float side;  // -1 on a back face.
  float objectNumber;
};
