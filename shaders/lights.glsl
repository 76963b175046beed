// The lights, in view space, and how much of each arrives at a point.

struct Light {
  vec4 position;     // w is the share of ambient occlusion that dims this light too.
  vec4 toSource;     // Against the way the light travels.
  vec4 attenuation;  // Constant, linear, quadratic.
  vec4 cone;         // The cone's factor is cos(theta) * x + y, clamped; for a point light that is 1.
  vec4 ambient;
  vec4 diffuse;
  vec4 specular;
};

// Directional lights come first. The spare entry keeps the array legal with no lights.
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

struct Arrival {
  vec3 toLight;
  float falloff;
  float cone;
};

// normalize() that gives zero, not NaN, for a vector with no length.
vec3 unit(vec3 v) { return v * inversesqrt(max(dot(v, v), 1e-36)); }

Arrival arrivalOf(int i, vec3 position) {
  if (i < DIRECTIONAL_COUNT) return Arrival(lightAt(i).toSource.xyz, 1.0, 1.0);
  vec3 offset = lightAt(i).position.xyz - position;
  vec3 toLight = unit(offset);
  float d = dot(offset, toLight);
  float falloff = 1.0 / max(dot(lightAt(i).attenuation.xyz, vec3(1.0, d, d * d)), 1e-30);
  float cone = clamp(dot(toLight, lightAt(i).toSource.xyz) * lightAt(i).cone.x + lightAt(i).cone.y, 0.0, 1.0);
  return Arrival(toLight, HAS_FALLOFF ? falloff : 1.0, HAS_SPOTS ? cone : 1.0);
}

vec3 toViewerFrom(vec3 position) { return ORTHOGRAPHIC ? vec3(0.0, 0.0, 1.0) : unit(-position); }
