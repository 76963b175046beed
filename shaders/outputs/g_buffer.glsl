// The G-buffer from which SoftShadowPass reads each VisiblePoint.
#include "bsdf/specular.glsl"
#include "pbr/material.glsl"

layout(location = 0) out vec4 shape;
layout(location = 1) out vec4 face;
layout(location = 2) out vec4 gloss;

void writeOutputs(SurfacePoint p, float alpha) {
  PbrMaterial pbr = pbrMaterialAt(p);
  vec3 faceNormal = unit(cross(unit(p.positionByX), unit(p.positionByY)));
  bool isCoatSharper = pbr.clearcoat > 0.0 && pbr.clearcoatRoughness < meanRoughness(pbr);
  float reflectance = largest(mix(pbr.dielectricF0, pbr.baseColor, pbr.metallic));
  shape = vec4(p.smoothNormal, -p.position.z);
  face = vec4(faceforward(faceNormal, -toViewerFrom(p.position), faceNormal), TRANSMITS ? -1.0 - reflectance : reflectance);
  gloss = isCoatSharper ? vec4(pbr.clearcoatNormal, pbr.clearcoatRoughness) : vec4(pbr.normal, SHADES_LINEAR ? meanRoughness(pbr) : 1.0);
}
