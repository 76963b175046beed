// KHR_materials_sheen: the lobe of Conty and Kulla (2017) times pi.
#pragma once

#include "bsdf/angles.glsl"
#include "bsdf/material.glsl"

// What the fit reflects of light from one direction: see integrateSheen(). Whoever includes this defines it.
float sheenTable(float cosine, float roughness);

// The paper's fit to its masking function, which holds for cosines up to a half.
SHARED float fibreMaskingFit(float cosine, float alpha) {
  float smoothness = (1.0f - alpha) * (1.0f - alpha);
  vec4 k = mix(vec4(21.5473f, 3.82987f, 0.19823f, -1.97760f), vec4(25.3245f, 3.32435f, 0.16801f, -1.27393f), smoothness);
  return k.x / (1.0f + k.y * pow(max(cosine, 1e-9f), k.z)) + k.w * cosine + mix(-4.32054f, -4.85967f, smoothness);
}

SHARED float fibreMasking(float cosine, float alpha) {
  float nearest = fibreMaskingFit(min(cosine, 1.0f - cosine), alpha);
  return exp(cosine < 0.5f ? nearest : 2.0f * fibreMaskingFit(0.5f, alpha) - nearest);
}

SHARED float sheenAlpha(float roughness) { return pow(max(roughness, 0.07f), 2.0f); }

SHARED float fibreDistribution(float alpha, float nhSineSquared) { return (1.0f + 0.5f / alpha) * pow(max(nhSineSquared, 1e-9f), 0.5f / alpha); }

// What white sheen reflects of light from one direction.
SHARED float sheenAlbedo(PbrMaterial pbr, float cosine) { return min(sheenTable(cosine, pbr.sheenRoughness), 1.0f); }

// The share of the light that the sheen leaves for the lobes below it.
SHARED float underSheen(PbrMaterial pbr, float cosine) { return HAS_SHEEN ? 1.0f - largest(pbr.sheenColor) * sheenAlbedo(pbr, cosine) : 1.0f; }

SHARED vec3 sheenLobe(PbrMaterial pbr, Angles angles) {
  float alpha = sheenAlpha(pbr.sheenRoughness);
  float distribution = fibreDistribution(alpha, angles.nhSineSquared);
  float masking = (1.0f + fibreMasking(angles.nv, alpha) + fibreMasking(angles.nl, alpha)) * 4.0f * angles.nv * angles.nl;
  // At grazing angles the fit reflects more light than arrives, so it is scaled back.
  float excess = max(sheenTable(angles.nv, pbr.sheenRoughness), 1.0f);
  return pbr.sheenColor * distribution / (max(masking, 1e-6f) * excess);
}
