// All that a shading model knows of the point that it shades, in view space. It carries its own derivatives, so
// nothing that reads it depends on how the point was found.
#include "common/math.glsl"
#include "effects/ambient_occlusion.glsl"
#include "effects/soft_shadows.glsl"
#include "surface/material.glsl"

// The terms of docs/lighting.md.
struct Reflection {
  vec3 body;       // A + D
  vec3 highlight;  // S
};

struct SurfacePoint {
  vec3 position;
  vec3 normal;        // On the side that is seen.
  vec3 smoothNormal;  // Without any normal map.
  vec3 vertexColor;
  float ambientOcclusion;  // 1 where nothing occludes.
  TracedLight traced;      // It is set only with soft shadows.
  Material material;

  // These are for a pixel only. ByX and ByY are the changes to its neighbours.
  vec4 uvs;  // xy is the first set, and zw the second.
  vec4 uvsByX;
  vec4 uvsByY;
  vec3 positionByX;
  vec3 positionByY;
  mat3 tangentFrame;  // The tangent, the bitangent and the smooth normal, all turned over on a back face.
  mat3 barycentrics;  // For a wireframe: the corners' weights, and their changes by x and by y.
  Texels texel;
  Reflection interpolated;  // Only a model that lights vertices or faces sets it.
  float objectNumber;
};

SurfacePoint surfacePoint(vec3 position, vec3 normal, vec3 vertexColor, mat4 material) {
  SurfacePoint p;
  p.position = position;
  p.normal = p.smoothNormal = normal;
  p.vertexColor = vertexColor;
  p.ambientOcclusion = ambientOcclusionAt(position);
  p.material = unpackMaterial(material);
  return p;
}

void addTracedLight(inout SurfacePoint p, vec3 position) {
  if (!HAS_SOFT_SHADOWS || IS_STROKE) return;
  p.traced = tracedLightAt(position, p.smoothNormal);
  p.ambientOcclusion = min(p.ambientOcclusion, p.traced.ambientOcclusion);
}

void turnToBack(inout SurfacePoint p) {
  p.normal = -p.normal;
  p.smoothNormal = -p.smoothNormal;
}

vec3 mappedNormal(SurfacePoint p, vec3 texel, float scale) { return unit(p.tangentFrame * ((texel * 2.0 - 1.0) * vec3(scale, scale, 1.0))); }

vec3 toViewerFrom(vec3 position) { return ORTHOGRAPHIC ? vec3(0.0, 0.0, 1.0) : unit(-position); }
