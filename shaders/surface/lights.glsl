// The lights, in view space.

struct Light {
  vec4 position;     // w is the share of ambient occlusion that dims this light too.
  vec4 toSource;     // Against the way the light travels.
  vec4 attenuation;  // Constant, linear, quadratic, and 1 / range.
  vec4 cone;         // xyz is the ramp that coneFalloff() takes.
  vec4 ambient;
  vec4 diffuse;
  vec4 specular;
};

// Directional lights come first. One more entry holds the scene's ambient light.
layout(std140) uniform Lights { Light lights[LIGHT_COUNT + 1]; };

// What is the same in every frame is compiled in: see LightBlock.
#ifdef FIXED_LIGHTS
const Light fixedLights[LIGHT_COUNT + 1] = Light[](FIXED_LIGHTS);
Light lightAt(int i) {
  Light light = fixedLights[i];
  if (!HAS_FIXED_POSES) {
    light.position.xyz = lights[i].position.xyz;
    light.toSource = lights[i].toSource;
    light.attenuation = lights[i].attenuation;
  }
  return light;
}
#else
Light lightAt(int i) { return lights[i]; }
#endif

// For each of the scene's lights, its index in the block above.
const int lightOrder[LIGHT_COUNT + 1] = int[](LIGHT_ORDER);

vec3 sceneAmbient() { return lightAt(LIGHT_COUNT).ambient.rgb; }
