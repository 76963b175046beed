// Multiplies a material's values by their maps. Whoever includes this defines SurfacePoint, and the macros MATERIAL
// and TEXEL, which give a row of the table of material parameters at the point `p`.
#pragma once

#include "bsdf/material.glsl"

// Both normals are the smooth one, and there is no grain. The caller applies the maps that need a tangent frame.
SHARED PbrMaterial gatherMaterial(SurfacePoint p) {
  PbrMaterial pbr;
  pbr.normal = pbr.clearcoatNormal = p.smoothNormal;
  pbr.grain = vec3(0.0f);
  pbr.baseColor = MATERIAL(diffuse) * p.vertexColor * vec3(TEXEL(diffuse));
  pbr.metallic = MATERIAL(metallic) * TEXEL(metallic);
  pbr.roughness = MATERIAL(roughness) * TEXEL(roughness);
  pbr.occlusion = mix(1.0f, TEXEL(occlusion), MATERIAL(occlusion));
  pbr.emission = MATERIAL(emissive) * vec3(TEXEL(emissive));

  // An index of refraction of 0 stands for an infinite one.
  pbr.ior = MATERIAL(ior) == 0.0f ? 1e4f : max(MATERIAL(ior), 1e-3f);
  pbr.dielectricF90 = MATERIAL(specularFactor) * TEXEL(specularFactor);
  vec3 tint = MATERIAL(specularColor) * vec3(TEXEL(specularColor));
  pbr.dielectricF0 = clamp(f0Between(vec3(pbr.ior), 1.0f) * tint, 0.0f, 1.0f) * pbr.dielectricF90;

  pbr.clearcoat = MATERIAL(clearcoat) * TEXEL(clearcoat);
  pbr.clearcoatRoughness = MATERIAL(clearcoatRoughness) * TEXEL(clearcoatRoughness);

  pbr.sheenColor = clamp(MATERIAL(sheenColor) * vec3(TEXEL(sheenColor)), 0.0f, 1.0f);
  pbr.sheenRoughness = MATERIAL(sheenRoughness) * TEXEL(sheenRoughness);

  pbr.transmission = MATERIAL(transmission) * TEXEL(transmission);
  pbr.thickness = MATERIAL(thickness) * TEXEL(thickness);
  pbr.attenuationColor = MATERIAL(attenuationColor);
  pbr.attenuationDistance = MATERIAL(attenuationDistance);
  pbr.dispersion = MATERIAL(dispersion);

  pbr.filmIor = MATERIAL(iridescenceIor);
  pbr.filmThickness = mix(MATERIAL(iridescenceThicknessMin), MATERIAL(iridescenceThickness), TEXEL(iridescenceThickness));
  pbr.iridescence = pbr.filmThickness > 0.0f ? MATERIAL(iridescence) * TEXEL(iridescence) : 0.0f;

  pbr.anisotropy = MATERIAL(anisotropy) * TEXEL(anisotropy).z;

  pbr.diffuseTransmission = MATERIAL(diffuseTransmission) * TEXEL(diffuseTransmission);
  pbr.diffuseTransmissionColor = MATERIAL(diffuseTransmissionColor) * vec3(TEXEL(diffuseTransmissionColor));
  return pbr;
}
