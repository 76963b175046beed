vec3 materialAov(SurfacePoint p) {
  return vec3(mix(1.0, p.texel.occlusion, p.material.occlusion), p.material.roughness * p.texel.roughness,
              p.material.metallic * p.texel.metallic);
}
