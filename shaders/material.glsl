// A material's values. They come as constant vertex attributes and flat varyings, not as uniforms, which a
// software rasteriser gathers anew for every few pixels. Under pbr, colours are in linear light.
struct Material {
  vec3 diffuse;
  float opacity;
  vec3 specular;  // Under pbr: metallic, roughness and occlusion strength.
  float shininess;
  vec3 emissive;
  float textureMix;
  vec3 inGlobalAmbient;  // Its ambient colour times the scene's.
};

Material materialIn(mat4 m) { return Material(m[0].rgb, m[0].a, m[1].rgb, m[1].a, m[2].rgb, m[2].a, m[3].rgb); }
