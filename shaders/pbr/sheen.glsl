// KHR_materials_sheen: the lobe of Conty and Kulla (2017) times pi.
#include "pbr/angles.glsl"
#include "pbr/material.glsl"
#include "pbr/reflectance.glsl"

// The paper's fit to its masking function, which holds for cosines up to a half.
float fibreMaskingFit(float cosine, float alpha) {
  float smoothness = (1.0 - alpha) * (1.0 - alpha);
  vec4 k = mix(vec4(21.5473, 3.82987, 0.19823, -1.97760), vec4(25.3245, 3.32435, 0.16801, -1.27393), smoothness);
  return k.x / (1.0 + k.y * pow(max(cosine, 1e-9), k.z)) + k.w * cosine + mix(-4.32054, -4.85967, smoothness);
}

float fibreMasking(float cosine, float alpha) {
  float nearest = fibreMaskingFit(min(cosine, 1.0 - cosine), alpha);
  return exp(cosine < 0.5 ? nearest : 2.0 * fibreMaskingFit(0.5, alpha) - nearest);
}

// What white sheen reflects of light from one direction.
float sheenAlbedo(PbrMaterial pbr, float cosine) { return min(reflectanceAt(cosine, pbr.sheenRoughness).z, 1.0); }

// What is left for the layers below.
float underSheen(PbrMaterial pbr, float cosine) { return HAS_SHEEN ? 1.0 - largest(pbr.sheenColor) * sheenAlbedo(pbr, cosine) : 1.0; }

vec3 sheenLobe(PbrMaterial pbr, Angles angles) {
  float alpha = pow(max(pbr.sheenRoughness, 0.07), 2.0);
  float distribution = (1.0 + 0.5 / alpha) * pow(max(angles.nhSineSquared, 1e-9), 0.5 / alpha);
  float masking = (1.0 + fibreMasking(angles.nv, alpha) + fibreMasking(angles.nl, alpha)) * 4.0 * angles.nv * angles.nl;
  // At a slant the fit reflects more than all.
  float excess = max(reflectanceAt(angles.nv, pbr.sheenRoughness).z, 1.0);
  return pbr.sheenColor * distribution / (max(masking, 1e-6) * excess);
}
